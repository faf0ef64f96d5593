package dev.islet.git.transport;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import org.eclipse.jgit.errors.TransportException;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.transport.BasePackFetchConnection;
import org.eclipse.jgit.transport.FetchConnection;
import org.eclipse.jgit.transport.PackTransport;
import org.eclipse.jgit.transport.PushConnection;
import org.eclipse.jgit.transport.RefSpec;
import org.eclipse.jgit.transport.Transport;
import org.eclipse.jgit.transport.URIish;

/** JGit's pack transport over streams that Islet has opened. It knows no address, so it can go nowhere by itself. */
final class StreamTransport extends Transport implements PackTransport {
    static final URIish NOWHERE = new URIish().setPath("the repository");

    private final Wire wire;

    /** @param stateless whether the host forgets each request, as over HTTP */
    record Wire(InputStream in, OutputStream out, boolean stateless, HostAnswers answers) {}

    StreamTransport(Wire wire) {
        super(NOWHERE);
        this.wire = wire;
    }

    StreamTransport(Wire wire, Repository target) {
        super(target, NOWHERE);
        this.wire = wire;
    }

    /** Asks for no refs, which saves a round trip when the commit is known. */
    @Override
    public FetchConnection openFetch() throws TransportException {
        return new Connection();
    }

    @Override
    public FetchConnection openFetch(Collection<RefSpec> unused, String... prefixes) throws TransportException {
        return new Connection(prefixes);
    }

    @Override
    public PushConnection openPush() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}

    private final class Connection extends BasePackFetchConnection {
        Connection(String... prefixes) throws TransportException {
            super(StreamTransport.this);
            statelessRPC = wire.stateless();
            init(wire.in(), wire.out());
            if (!readAdvertisedRefs() && prefixes.length > 0) {
                lsRefs(List.of(), prefixes);
            }
        }
    }
}
