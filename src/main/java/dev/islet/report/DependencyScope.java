package dev.islet.report;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How strongly an artifact needs a package, by the best chain that leads to it. */
public enum DependencyScope {
    PROD,
    OPTIONAL,
    DEV;

    static DependencyScope ofEdge(String kind) {
        return kind.equals("dev") ? DEV : kind.startsWith("optional") ? OPTIONAL : PROD;
    }

    @JsonValue
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
