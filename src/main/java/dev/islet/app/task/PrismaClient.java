package dev.islet.app.task;

import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prisma's client is generated, and many repositories leave that to a command in their README. */
final class PrismaClient {
    private static final List<String> CONFIGS = Stream.of("prisma.config.", ".config/prisma.")
            .flatMap(stem -> Stream.of("ts", "js", "mjs", "cjs", "mts", "cts").map(stem::concat))
            .toList();
    private static final List<String> SCHEMAS = Stream.concat(
                    Stream.of("prisma/schema.prisma", "schema.prisma", "prisma/schema"), CONFIGS.stream())
            .toList();
    /** From release 8 on, the client's types come from a contract. */
    private static final Pattern EMITS_A_CONTRACT = Pattern.compile("[\\^~>=\\s]*([89]|\\d{2,})(\\..*)?");

    private static final Pattern VARIABLE = Pattern.compile("\\benv(?:<[^>]*>)?\\(['\"](\\w+)['\"]\\)");

    private PrismaClient() {}

    static boolean isGeneratedBy(Map<String, String> scripts, Collection<String> names) {
        return ScriptWalk.of(scripts, names).calls().stream()
                .anyMatch(call -> call.program().equals("prisma")
                        && (call.subcommand().equals("generate")
                                || call.arguments().containsAll(List.of("contract", "emit"))));
    }

    /** @param dir of the package or subproject that may hold a schema */
    static Optional<String> command(RequestedBuild subject, Project manifest, String dir) {
        Workspace workspace = subject.workspace();
        boolean hasSchema = (dir.equals(manifest.dir())
                        && manifest.manifest().path("prisma").has("schema"))
                || SCHEMAS.stream()
                        .anyMatch(path -> workspace
                                .tree()
                                .find(workspace.pathOf(RepoPaths.child(dir, path)))
                                .isPresent());
        if (!hasSchema
                || !(manifest.declares("prisma") || workspace.rootProject().declares("prisma"))) {
            return Optional.empty();
        }
        // The config insists on the database's address, which is no part of the client.
        String placeholders = CONFIGS.stream()
                .flatMap(config ->
                        workspace.documents().looseText(workspace.pathOf(RepoPaths.child(dir, config))).stream())
                .flatMap(text -> VARIABLE.matcher(text).results())
                .map(found -> found.group(1))
                .distinct()
                .map(name -> name + "=\"${" + name + ":-unset}\" ")
                .collect(Collectors.joining());
        boolean hasContract = Stream.of(manifest, workspace.rootProject())
                .flatMap(project -> Stream.of(DependencyKind.PROD, DependencyKind.DEV)
                        .flatMap(
                                kind -> Stream.ofNullable(project.declared(kind).get("prisma"))))
                .limit(1)
                .anyMatch(EMITS_A_CONTRACT.asMatchPredicate());
        return Optional.of(
                placeholders + subject.execPrefix() + (hasContract ? "prisma contract emit" : "prisma generate"));
    }
}
