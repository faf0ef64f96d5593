package dev.islet.spec;

import dev.islet.archive.Format;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.manager.Machine;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses options that are each valid, and make no sense together. */
final class OptionConflicts {
    private OptionConflicts() {}

    static void check(Options options) {
        boolean image = options.format() == Format.OCI;
        refuseIf(
                (options.isInstalled()
                                || options.flag(Option.VERIFY)
                                || options.platform().isPresent())
                        && !options.layout().holdsAProgram(),
                "The options install, slim, verify and platform, and images, need the isolate or in-place layout.",
                "Leave out the layout, or those options: the other layouts hold sources, not a program to start.");
        refuseIf(
                options.layout() == Layout.IN_PLACE
                        && options.platform()
                                .filter(platform -> platform != Platform.CLOUD_RUN)
                                .isPresent(),
                "A function's handler has a fixed path, so it can't have the in-place layout.",
                "Leave out the layout.");
        refuseIf(
                Stream.of(Option.CHECK_SERVICES, Option.CHECK_SCRIPTS)
                                .anyMatch(option -> options.list(option).isPresent())
                        && (options.declines(Option.VERIFY) || !options.layout().holdsAProgram()),
                "The options checkServices and checkScripts are for the start check, which this job doesn't run.",
                "Leave them out, or leave out verify and the layout.");
        refuseIf(
                !image && !options.ofImage().isEmpty(),
                "The options " + options.ofImage().stream().map(Option::key).collect(Collectors.joining(", "))
                        + " need the format oci.",
                "Leave out the format, or those options.");
        refuseIf(
                options.list(Option.TAGS).isPresent()
                        && options.text(Option.PUSH_TO).isEmpty(),
                "The option tags adds to pushTo, which isn't given.",
                "Add pushTo.");
        refuseIf(
                options.flag(Option.MULTI_ARCH) && options.cpu().isPresent(),
                "The option multiArch is for both CPUs, so cpu can't choose one.",
                "Leave out one of them.");
        refuseIf(
                options.flag(Option.MULTI_ARCH)
                        && !options.list(Option.SYSTEM_PACKAGES)
                                .orElse(List.of())
                                .isEmpty(),
                "The option systemPackages runs the base's own programs, so it works for Islet's own CPU alone, and not with multiArch.",
                "Name a baseImage that has those packages for both CPUs.");
        refuseIf(
                !options.isInstalled()
                        && (options.cpu().isPresent() || options.libc().isPresent()),
                "The options cpu and libc choose what is installed, and this artifact has no node_modules.",
                "Add install or slim, or ask for the format oci.");
        refuseIf(
                image && options.declines(Option.INSTALL) && !options.flag(Option.SLIM),
                "An image needs its node_modules, so install can't be false.",
                "Leave install out.");
        refuseIf(
                options.platform()
                                .filter(platform -> platform != Platform.LAMBDA)
                                .isPresent()
                        && options.cpu().equals(Optional.of(Machine.Cpu.ARM64)),
                "Cloud Run and Firebase run x64 code alone.",
                "Leave out the cpu.");
        refuseIf(
                image && options.platform().equals(Optional.of(Platform.FIREBASE)),
                "Firebase's functions are deployed from a folder, not from an image.",
                "Leave out the platform, or the format.");
    }

    private static void refuseIf(boolean conflict, String message, String hint) {
        if (conflict) {
            throw new IsletException(CoreCode.INVALID_OPTION, message).withHint(hint);
        }
    }
}
