package dev.islet.app.framework;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A folder in which a framework has put all that its server loads.
 *
 * @param server the file that starts it
 * @param standsInFor the framework's own production command, whose work that file does
 */
public record SelfContained(String folder, String server, List<String> standsInFor) {
    public SelfContained movedBy(UnaryOperator<String> placeOf) {
        return new SelfContained(placeOf.apply(folder), placeOf.apply(server), standsInFor);
    }
}
