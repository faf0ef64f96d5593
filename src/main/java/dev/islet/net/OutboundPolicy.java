package dev.islet.net;

import dev.islet.problem.IsletException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The URLs and addresses that Islet may connect to for one purpose. */
public final class OutboundPolicy {
    private static final OutboundPolicy OPEN = new OutboundPolicy(null, "");

    private final @Nullable List<UrlPattern> allowed;
    private final String setting;

    private OutboundPolicy(@Nullable List<UrlPattern> allowed, String setting) {
        this.allowed = allowed;
        this.setting = setting;
    }

    /** Any URL, on any address that is not {@link AddressKind#FORBIDDEN}. */
    public static OutboundPolicy open() {
        return OPEN;
    }

    /**
     * Only URLs that match a pattern. A host that a pattern spells out may be internal; one that only a wildcard covers
     * must be public.
     *
     * @param setting where the operator lists the patterns, for messages
     */
    public static OutboundPolicy allowing(List<String> patterns, String setting) {
        return new OutboundPolicy(UrlPattern.parseAll(patterns), setting);
    }

    /** The same hosts with any path, for a client whose caller has already judged the paths. */
    public OutboundPolicy withAnyPath() {
        return allowed == null
                ? this
                : new OutboundPolicy(
                        allowed.stream().map(UrlPattern::withAnyPath).toList(), setting);
    }

    public boolean allows(NormalizedUrl place) {
        // The server's own disk is never opened up by a catch-all.
        return allowed == null
                || allowed.stream()
                        .anyMatch(pattern ->
                                pattern.matches(place) && !(place.isFile() && pattern.equals(UrlPattern.ALL)));
    }

    public void require(URI url) {
        require(NormalizedUrl.of(url));
    }

    public void require(NormalizedUrl place) {
        if (!allows(place)) {
            throw new IsletException(NetCode.URL_NOT_ALLOWED, place + " is not on this server's allow-list.")
                    .withHint("Ask the operator to add it to " + setting + ".");
        }
    }

    /** The host's addresses, provided that all are allowed. Connect to these, never to the name again. */
    public InetAddress[] resolve(String host) throws UnknownHostException {
        InetAddress[] addresses = InetAddress.getAllByName(host);
        for (InetAddress address : addresses) {
            require(host, address);
        }
        return addresses;
    }

    public void require(String host, InetAddress address) {
        AddressKind kind = AddressKind.of(address);
        if (kind == AddressKind.FORBIDDEN) {
            throw new IsletException(
                            NetCode.ADDRESS_NOT_ALLOWED,
                            host + " leads to a link-local, multicast, reserved or metadata address.")
                    .withHint("Islet never connects to those. Use the host's ordinary address.");
        }
        String bare = host.replace("[", "").replace("]", "");
        if (kind == AddressKind.INTERNAL
                && allowed != null
                && allowed.stream().noneMatch(pattern -> pattern.names(bare))) {
            throw new IsletException(
                            NetCode.ADDRESS_NOT_ALLOWED,
                            host + " leads to an internal address, and only a wildcard allows it.")
                    .withHint("Ask the operator to name this host in full in " + setting + ".");
        }
    }
}
