package dev.islet.job;

import dev.islet.workspace.Family;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A made-up monorepo in any format: an app that needs a library, which needs a ring of third-party packages. */
final class SampleMonorepo {
    static final int PACKAGES = 600;
    static final String TARGET = "app";
    private static final int SOURCES = 120;
    private static final String INTEGRITY = "sha512-" + "a+B/".repeat(21) + "cd==";
    private static final String APP = """
            {"name": "app", "version": "1.0.0", "dependencies": {"library": "<link>"}}""";
    private static final String LIBRARY = """
            {"name": "library", "version": "1.0.0", "dependencies": {"p0": "^1.0.0"}}""";

    /**
     * A lockfile's text: a head, then for each section its title and its entry for every package, then a tail.
     * {@code <p>} is a package, and {@code <next>} and {@code <far>} are what it needs.
     */
    private record Template(String link, String head, List<Section> sections, String tail) {
        Template(String link, String head, String entry, String tail) {
            this(link, head, List.of(new Section("", entry)), tail);
        }
    }

    private record Section(String title, String entry) {}

    private SampleMonorepo() {}

    /** The text of each file, by its path. */
    static Map<String, String> lockedBy(Family family) {
        Template template = templateOf(family);
        String app = APP.replace("<link>", template.link());
        StringBuilder lockfile =
                new StringBuilder(template.head().replace("<app>", app).replace("<library>", LIBRARY));
        for (Section section : template.sections()) {
            lockfile.append(section.title());
            for (int i = 0; i < PACKAGES; i++) {
                lockfile.append(section.entry()
                        .replace("<p>", name(i))
                        .replace("<next>", name(i + 1))
                        .replace("<far>", name(i + PACKAGES / 3))
                        .replace("<hash>", INTEGRITY));
            }
        }
        Map<String, String> files = new TreeMap<>(Map.of(
                "package.json", "{\"name\": \"root\", \"workspaces\": [\"packages/*\"]}",
                "packages/app/package.json", app,
                "packages/library/package.json", LIBRARY));
        if (family == Family.PNPM) {
            files.put("pnpm-workspace.yaml", "packages:\n  - packages/*\n");
        }
        files.put(family.lockfile(), lockfile + template.tail());
        for (int i = 0; i < SOURCES; i++) {
            files.put("packages/app/src/" + i + ".ts", ("export const value = " + i + ";\n").repeat(40));
        }
        return files;
    }

    private static String name(int index) {
        int inRing = index % PACKAGES;
        return (inRing % 3 == 1 ? "@scope/p" : "p") + inRing;
    }

    private static Template templateOf(Family family) {
        return switch (family) {
            case NPM -> new Template("*", """
                    {"lockfileVersion": 3, "packages": {"packages/app": <app>, "packages/library": <library>,
                        "node_modules/library": {"resolved": "packages/library", "link": true}""", """
                    ,
                    "node_modules/<p>": {
                        "version": "1.2.0",
                        "resolved": "https://example.com/<p>/-/p-1.2.0.tgz",
                        "integrity": "<hash>",
                        "dependencies": {"<next>": "^1.0.0", "<far>": "~1.2.0"},
                        "engines": {"node": ">=18"}
                    }""", "}}");
            case BUN -> new Template("workspace:*", """
                    {"lockfileVersion": 1,
                    "workspaces": {"": {}, "packages/app": <app>, "packages/library": <library>},
                    "packages": {"library": ["library@workspace:packages/library"],
                    """, """
                    "<p>": ["<p>@1.2.0", "", {"dependencies": {"<next>": "^1.0.0", "<far>": "~1.2.0"}}, "<hash>"],
                    """, "}}");
            case PNPM ->
                new Template(
                        "workspace:*",
                        """
                    lockfileVersion: '9.0'
                    importers:
                      packages/app:
                        dependencies:
                          library: {specifier: 'workspace:*', version: 'link:../library'}
                      packages/library:
                        dependencies:
                          p0: {specifier: ^1.0.0, version: 1.2.0}
                    """,
                        List.of(new Section("packages:\n", """
                      '<p>@1.2.0':
                        resolution: {integrity: <hash>}
                        engines: {node: '>=18'}
                    """), new Section("snapshots:\n", """
                      '<p>@1.2.0':
                        dependencies:
                          '<next>': 1.2.0
                          '<far>': 1.2.0
                    """)),
                        "");
            case YARN_CLASSIC -> new Template("*", "", """
                    "<p>@^1.0.0", "<p>@~1.2.0":
                      version "1.2.0"
                      resolved "https://example.com/<p>/-/p-1.2.0.tgz"
                      integrity <hash>
                      dependencies:
                        "<next>" "^1.0.0"
                        "<far>" "~1.2.0"
                    """, "");
            case YARN_BERRY -> new Template("workspace:*", """
                    __metadata: {version: 8}
                    "root@workspace:.": {resolution: "root@workspace:."}
                    "app@workspace:packages/app":
                      resolution: "app@workspace:packages/app"
                      dependencies: {library: "workspace:*"}
                    "library@workspace:*, library@workspace:packages/library":
                      resolution: "library@workspace:packages/library"
                      dependencies: {p0: "npm:^1.0.0"}
                    """, """
                    "<p>@npm:^1.0.0, <p>@npm:~1.2.0":
                      version: 1.2.0
                      resolution: "<p>@npm:1.2.0"
                      dependencies:
                        "<next>": "npm:^1.0.0"
                        "<far>": "npm:~1.2.0"
                      checksum: <hash>
                      linkType: hard
                    """, "");
        };
    }
}
