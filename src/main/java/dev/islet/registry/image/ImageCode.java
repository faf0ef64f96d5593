package dev.islet.registry.image;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** What can go wrong with a container image. */
public enum ImageCode implements Code {
    NOTHING_TO_RUN(Fault.INPUT),
    BASE_IMAGE_UNAVAILABLE(Fault.INPUT),
    BASE_IMAGE_UNFIT(Fault.INPUT),
    PROGRAM_MISSING(Fault.INPUT),
    SYSTEM_PACKAGES_UNSUPPORTED(Fault.INPUT),
    SYSTEM_PACKAGES_FAILED(Fault.INPUT),
    PACKAGE_MIRROR_UNREACHABLE(Fault.UPSTREAM),
    NO_IMAGE(Fault.INPUT),
    BASE_NODE_DIFFERS(Fault.INPUT),
    IMAGE_REGISTRY_UNREACHABLE(Fault.UPSTREAM),
    PUSH_NOT_ALLOWED(Fault.POLICY),
    PUSH_REFUSED(Fault.INPUT),
    TAG_BUSY(Fault.UNAVAILABLE);

    private final Fault fault;

    ImageCode(Fault fault) {
        this.fault = fault;
    }

    @Override
    public Fault fault() {
        return fault;
    }
}
