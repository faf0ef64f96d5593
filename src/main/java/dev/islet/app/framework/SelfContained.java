package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A folder in which a framework has put all that its server loads.
 *
 * @param server the file that starts it
 * @param standsInFor the framework's own production command, whose work that file does
 * @param buildFolder all that the framework's build wrote, this folder included
 * @param workingFolder where the server looks for the files of {@code appFolder}
 */
public record SelfContained(
        String folder,
        String server,
        List<String> standsInFor,
        String buildFolder,
        String appFolder,
        String workingFolder) {
    public SelfContained movedBy(UnaryOperator<String> placeOf) {
        return new SelfContained(
                placeOf.apply(folder),
                placeOf.apply(server),
                standsInFor,
                placeOf.apply(buildFolder),
                placeOf.apply(appFolder),
                placeOf.apply(workingFolder));
    }

    /** Where the server expects one of the application's files. */
    public String placeOf(String path) {
        return RepoPaths.contains(appFolder, path)
                ? RepoPaths.child(workingFolder, RepoPaths.below(appFolder, path))
                : path;
    }
}
