package dev.islet.problem;

import java.util.Locale;

/** The stable name of an error or warning. Each package that reports problems of its own has an enum of them. */
public interface Code {
    String name();

    default Fault fault() {
        return Fault.INPUT;
    }

    /** The kebab-case form that clients see. */
    default String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
