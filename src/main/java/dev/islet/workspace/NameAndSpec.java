package dev.islet.workspace;

/** A text of the form {@code name@spec}, in which the name may have a scope and the spec may be absent. */
public record NameAndSpec(String name, String spec) {
    public static NameAndSpec parse(String text) {
        int at = text.indexOf('@', 1);
        return at < 0 ? new NameAndSpec(text, "") : new NameAndSpec(text.substring(0, at), text.substring(at + 1));
    }

    /** What a dependency really asks for: {@code npm:other@range} names another package. */
    public static NameAndSpec unalias(String name, String spec) {
        if (!spec.startsWith("npm:")) {
            return new NameAndSpec(name, spec);
        }
        String rest = spec.substring("npm:".length());
        return VersionRanges.isRange(rest) && rest.indexOf('@') < 0 ? new NameAndSpec(name, rest) : parse(rest);
    }

    @Override
    public String toString() {
        return name + "@" + spec;
    }

    /** The package that a bare specifier names: {@code @scope/name} or {@code name}. */
    public static String packageOf(String specifier) {
        int end = specifier.indexOf('/', specifier.startsWith("@") ? specifier.indexOf('/') + 1 : 0);
        return end < 0 ? specifier : specifier.substring(0, end);
    }
}
