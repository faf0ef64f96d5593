package dev.islet.upgrade;

import static java.util.stream.Collectors.joining;

import dev.islet.Islet;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a client can link against, a line for each member: the entry point and every type that it leads to. */
public final class ApiSignatures {
    /** Marks a method that a client's own implementation has to have. */
    static final String DEMANDS = " demands ";

    private static final Pattern OWN_TYPE = Pattern.compile("dev\\.islet\\.[\\w.$]+");

    private static final Pattern MEMBER = Pattern.compile(
            " (?:has|demands) (?:static )?(?<name>\\w+)(?<parameters>\\(.*\\))?[^:]*(?:: (?<result>.*))?");
    private static final Set<String> MADE_BY_CLIENTS = Set.of("Progress", "BuildSettings", "BuildLimits");

    private static final Set<String> CALLED = Set.of("Islet", "Isolation", "Options");

    private ApiSignatures() {}

    /** Prints those that a release's page shows, for the Islet that is first on the class path. */
    public static void main(String[] args) throws ClassNotFoundException, IOException {
        String page = Files.readString(Path.of(args[0]));
        Set<String> words = Set.copyOf(List.of(page.split("\\W+")));
        all().stream().filter(line -> isShown(line, page, words)).forEach(System.out::println);
    }

    /**
     * Of a type that the page names: its kind, its constants, the calls that the page makes, and the accessors that it names or
     * that lead to another such type. Also all that a client needs to implement {@code Progress} and to make settings.
     */
    private static boolean isShown(String line, String page, Set<String> words) {
        Matcher member = MEMBER.matcher(line);
        String type = simpleName(line.split(" ")[0]);
        if (!words.contains(type) || (line.contains(" implements ") && !line.endsWith("AutoCloseable"))) {
            return false;
        }
        if (!member.find() || MADE_BY_CLIENTS.contains(type)) {
            return true;
        }
        String name = member.group("name");
        String result = Objects.toString(member.group("result"), "");
        if (member.group("parameters") == null) {
            return line.startsWith(result + " ");
        }
        if (member.group("parameters").equals("()") && !line.contains(" static ")) {
            boolean leadsOn =
                    result.contains(".") && words.contains(simpleName(result)) && !line.startsWith(result + " ");
            return leadsOn || words.contains(name);
        }
        return CALLED.contains(type) && page.contains("." + name + "(");
    }

    private static String simpleName(String type) {
        return type.replaceAll(".*[.$]|\\W", "");
    }

    static SortedSet<String> all() throws ClassNotFoundException {
        SortedSet<String> lines = new TreeSet<>();
        Deque<String> waiting = new ArrayDeque<>(List.of(Islet.class.getName(), IsletException.class.getName()));
        Set<String> seen = new HashSet<>(waiting);
        while (!waiting.isEmpty()) {
            Class<?> type = Class.forName(waiting.remove());
            for (String fact : Modifier.isPublic(type.getModifiers()) ? describe(type) : List.<String>of()) {
                lines.add((type.getName() + fact).replaceAll("dev\\.islet\\.|java\\.(lang|util)\\.", ""));
                OWN_TYPE.matcher(fact)
                        .results()
                        .map(name -> name.group())
                        .filter(seen::add)
                        .forEach(waiting::add);
            }
        }
        return lines;
    }

    private static List<String> describe(Class<?> type) {
        List<String> facts = new ArrayList<>();
        facts.add(
                type.isInterface()
                        ? " is an interface"
                        : " extends " + type.getSuperclass().getName());
        if (type.isInterface() && !type.isSealed()) {
            facts.add(" is open to implementations");
        }
        Stream.of(type.getInterfaces()).forEach(parent -> facts.add(" implements " + parent.getName()));
        Stream.of(type.getConstructors()).forEach(constructor -> facts.add(" has new" + parameters(constructor)));
        for (Field field : type.getFields()) {
            facts.add(has(field.getModifiers()) + field.getName() + ": "
                    + field.getGenericType().getTypeName());
        }
        for (Method method : type.getMethods()) {
            if (isOwn(method)) {
                String call = method.getName() + parameters(method);
                facts.add(has(method.getModifiers()) + call + ": "
                        + method.getGenericReturnType().getTypeName());
                if (Modifier.isAbstract(method.getModifiers())) {
                    facts.add(DEMANDS + call);
                }
            }
        }
        return facts;
    }

    private static boolean isOwn(Method method) {
        return method.getDeclaringClass().getName().startsWith("dev.islet.")
                && !method.isSynthetic()
                && !Set.of("equals", "hashCode", "toString").contains(method.getName());
    }

    private static String has(int modifiers) {
        return Modifier.isStatic(modifiers) ? " has static " : " has ";
    }

    private static String parameters(Executable call) {
        Type[] thrown = call.getGenericExceptionTypes();
        return "(" + names(call.getGenericParameterTypes()) + ")"
                + (thrown.length == 0 ? "" : " throws " + names(thrown));
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(Type::getTypeName).collect(joining(", "));
    }
}
