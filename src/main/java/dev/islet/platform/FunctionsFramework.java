package dev.islet.platform;

import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.workspace.DependencyKind;
import java.util.function.Consumer;

/** The package that serves a Firebase function. Under some managers Google's buildpack refuses a function that lacks it. */
public final class FunctionsFramework {
    private static final String NAME = "@google-cloud/functions-framework";

    private FunctionsFramework() {}

    /** The selection, converted to npm if the buildpack would refuse it otherwise. That keeps every version. */
    public static Selection provideFor(
            Selection selection, Isolator isolator, ReleaseLookup registry, Consumer<String> log) {
        if (selection.options().platform().filter(Platform.FIREBASE::equals).isEmpty()
                || selection.target().declared(DependencyKind.PROD).containsKey(NAME)
                || BuildpackManager.of(selection).support().addsFramework()) {
            return selection;
        }
        String cause = "Google's buildpack refuses this "
                + selection.workspace().manager().family().command() + " function, because " + NAME
                + " isn't in its dependencies.";
        Options asNpm = selection.options().over(Options.NONE.with(Option.FORCE_NPM, "true"));
        if (!asNpm.flag(Option.FORCE_NPM)) {
            throw refusal(selection, cause);
        }
        try {
            Selection converted = isolator.select(selection, asNpm);
            Isolator.manifestOf(converted, registry);
            log.accept(cause + " So the artifact gets npm's lockfile, with the same versions.");
            return converted;
        } catch (IsletException e) {
            throw e.fault() == Fault.INPUT
                    ? refusal(
                            selection,
                            cause + " Converting it to npm failed: "
                                    + e.problem().message())
                    : e;
        }
    }

    private static IsletException refusal(Selection selection, String message) {
        return new IsletException(PlatformCode.PLATFORM_DEPENDENCY, message)
                .withHint("Add " + NAME + " to \"dependencies\". "
                        + selection.workspace().manager().remedy())
                .inFile(PlatformRules.manifestPath(selection));
    }
}
