package dev.islet.affected;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.isolate.Monorepo;
import dev.islet.isolate.Options;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Limits;
import dev.islet.source.SourceTree;
import java.util.List;
import java.util.function.Consumer;

/** Two trees, and what is said of their difference. */
record Change(SourceTree before, SourceTree after) {
    static Change of(Monorepo repo, Consumer<Monorepo> edit) {
        SourceTree before = repo.tree();
        edit.accept(repo);
        return new Change(before, repo.tree());
    }

    /** @param options JSON members with single quotes */
    List<TargetVerdict> verdicts(String options, String... targets) {
        return AffectedTargets.between(
                new Documents(before, Limits.DEFAULT),
                new Documents(after, Limits.DEFAULT),
                List.of(targets),
                Options.parse(Json.parse(
                        "{" + options.replace('\'', '"') + "}", Syntax.of("options", CoreCode.INVALID_OPTION))),
                bytes -> {});
    }

    List<String> affected() {
        return affected("");
    }

    List<String> affected(String options) {
        return verdicts(options).stream()
                .filter(TargetVerdict::affected)
                .map(TargetVerdict::name)
                .toList();
    }

    List<String> reasons(String target) {
        return verdicts("", target).get(0).reasons();
    }
}
