package dev.islet.app.task;

import dev.islet.workspace.Project;

/**
 * One command of a build. Folders are from the workspace root.
 *
 * @param dir the package that it builds; empty where it may build any
 * @param workingDir may lead above the workspace root
 */
public record BuildTask(String label, String dir, String workingDir, String command, Kind kind, Need need) {
    /** One that runs in the package's own folder. */
    static BuildTask in(Project project, String command, Kind kind, Need need) {
        return new BuildTask(project.label(), project.dir(), project.dir(), command, kind, need);
    }

    /** One that runs at the root, and may build any package. */
    static BuildTask atRoot(String label, String command, Need need) {
        return new BuildTask(label, "", "", command, Kind.BUILD, need);
    }

    public enum Kind {
        BUILD,
        /** What an install would run, and so with its network. */
        HOOK
    }

    /** What follows if it fails. */
    public enum Need {
        /** The artifact would lack something that it names, so the job fails. */
        REQUIRED,
        /** The artifact may well work without it, so the job warns. */
        WANTED,
        /** Another task does the same, and reports. */
        REDUNDANT;

        static Need requiredIf(boolean required) {
            return required ? REQUIRED : WANTED;
        }
    }
}
