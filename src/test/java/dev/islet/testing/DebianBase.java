package dev.islet.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real Debian from mmdebstrap, with this machine's Node. It is made once a machine, as an OCI layout. */
public final class DebianBase {
    private DebianBase() {}

    /** For skopeo. */
    public static synchronized String layout() {
        QuickRun.refuse("mmdebstrap");
        Path layout = Programs.TOOLS.resolveSibling("debian-base");
        if (!Files.exists(layout)) {
            Path work = Scratch.folder("islet-debian");
            Programs.run(work, Map.of("LAYOUT", layout.toString()), """
                    set -e
                    mmdebstrap --quiet --variant=apt --skip=output/dev --format=tar \
                      --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt='path-exclude=/usr/share/locale/*' \
                      --customize-hook='chroot "$1" useradd --uid 1000 --create-home node' \
                      --customize-hook="copy-in $(readlink -f "$(command -v node)") /usr/local/bin" \
                      --customize-hook='printf "#!/bin/sh\\nexit 101\\n" | install /dev/stdin "$1/usr/sbin/policy-rc.d"' \
                      bookworm root.tar
                    umoci init --layout layout; umoci new --image layout:base; umoci raw add-layer --image layout:base root.tar
                    mkdir -p "${LAYOUT%/*}"; cp -r layout "$LAYOUT.$$"; mv -T "$LAYOUT.$$" "$LAYOUT" || rm -r "$LAYOUT.$$"
                    """);
            Scratch.delete(work);
        }
        return "oci:" + layout + ":base";
    }
}
