package dev.islet.pipeline;

import dev.islet.archive.Format;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.manager.Machine;
import java.util.Optional;

/** Which machine a job's packages are installed for. */
final class MachineChoice {
    private MachineChoice() {}

    /** Hosts run x64 unless they are told otherwise, whatever Islet runs on. */
    static Machine.Cpu cpuOf(Options options) {
        boolean forAHost = options.platform().isPresent() || options.format() == Format.OCI;
        return options.cpu().orElseGet(() -> forAHost ? Machine.Cpu.X64 : Machine.Cpu.here());
    }

    /** Empty for whatever the package manager takes here. An image is for its base's machine instead. */
    static Optional<Machine> of(Options options) {
        Machine machine = new Machine(cpuOf(options), options.libc().orElse(Machine.Libc.GLIBC));
        boolean elsewhere = options.platform().equals(Optional.of(Platform.LAMBDA)) && !machine.isHere();
        return options.cpu().isPresent() || options.libc().isPresent() || elsewhere
                ? Optional.of(machine)
                : Machine.here().filter(any -> options.flag(Option.SLIM));
    }
}
