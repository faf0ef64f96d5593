package dev.islet.affected;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The comparisons of all that some targets are made from. Each input is examined once, however many
 * targets read it, and findings flow back along the edges, so the cost follows the size of the graph.
 */
final class ChangeGraph {
    /** The topic of the findings that make a target affected. */
    static final String DIFFERENCE = "difference";
    /** The topic of the finding that something has to be built. */
    static final String WORK = "work";

    /** One thing at both commits. Equal inputs are one node. */
    interface Comparison {
        void examine(Node node);
    }

    final class Node {
        private final List<Node> readers = new ArrayList<>();
        private String doubt = "";
        private boolean explained;

        void reads(Comparison input) {
            List<Node> others = nodeOf(input).readers;
            if (others.isEmpty() || !others.get(others.size() - 1).equals(this)) {
                others.add(this);
            }
        }

        /** The same, for an input that may count by caution and not by knowledge. */
        void reads(Comparison input, String why) {
            reads(why.isEmpty() ? input : new Explained(input, why));
        }

        void differs(String reason) {
            explained = true;
            finds(DIFFERENCE, reason);
        }

        /** For a vague reason, which is likely the echo of a plain one that this node has given. */
        void differsOtherwise(String reason) {
            if (!explained) {
                finds(DIFFERENCE, reason);
            }
        }

        void finds(String topic, String text) {
            findings.computeIfAbsent(topic, any -> new ArrayList<>()).add(new Finding(this, text, ""));
        }

        /** Says why all that this node reads counts, where that is caution and not knowledge. */
        void inDoubt(String why) {
            doubt = why;
        }
    }

    private record Explained(Comparison input, String why) implements Comparison {
        @Override
        public void examine(Node node) {
            node.inDoubt(why);
            node.reads(input);
        }
    }

    private record Finding(Node at, String text, String doubt) {
        Finding passedTo(Node node) {
            return new Finding(node, text, doubt.isEmpty() ? node.doubt : doubt);
        }
    }

    private final Map<Comparison, Node> nodes = new HashMap<>();
    private final Deque<Runnable> unexamined = new ArrayDeque<>();
    private final Map<String, List<Finding>> findings = new TreeMap<>();

    /** Examines an input and all that it reads. What can't be read is a difference. */
    Node add(Comparison input) {
        Node node = nodeOf(input);
        while (!unexamined.isEmpty()) {
            unexamined.remove().run();
        }
        return node;
    }

    private Node nodeOf(Comparison input) {
        return nodes.computeIfAbsent(input, any -> {
            Node node = new Node();
            unexamined.add(() -> {
                try {
                    input.examine(node);
                } catch (IsletException e) {
                    // What a partial clone lacks is the older side of a change, which the node has mostly found.
                    if (!(node.explained && e.is(CoreCode.INCOMPLETE_REPOSITORY))) {
                        node.differs(TargetVerdict.undecided(e.problem()));
                    }
                }
            });
            return node;
        });
    }

    Set<String> topics() {
        return findings.keySet();
    }

    /** For each node, the nearest findings on a topic among all that it reads. The limit keeps the work linear. */
    Function<Node, List<String>> gather(String topic, int limit) {
        Map<Node, Map<String, Finding>> gathered = new HashMap<>();
        Deque<Finding> open = new ArrayDeque<>();
        BiConsumer<Finding, Node> offer = (finding, node) -> {
            Map<String, Finding> known = gathered.computeIfAbsent(node, any -> new LinkedHashMap<>());
            if (known.size() < limit && !known.containsKey(finding.text())) {
                Finding passed = finding.passedTo(node);
                known.put(passed.text(), passed);
                open.add(passed);
            }
        };
        findings.getOrDefault(topic, List.of()).stream()
                .sorted(Comparator.comparing(Finding::text))
                .forEach(finding -> offer.accept(finding, finding.at()));
        while (!open.isEmpty()) {
            Finding finding = open.remove();
            finding.at().readers.forEach(reader -> offer.accept(finding, reader));
        }
        return node -> gathered.getOrDefault(node, Map.of()).values().stream()
                .map(finding ->
                        finding.doubt().isEmpty() ? finding.text() : finding.text() + ", and " + finding.doubt())
                .toList();
    }
}
