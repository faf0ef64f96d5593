package dev.islet.access;

import dev.islet.net.SandboxWatch;
import dev.islet.problem.IsletException;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.springframework.web.filter.OncePerRequestFilter;

/** Keeps installs and builds, which share this machine's network, from driving a server in local mode. */
final class ScriptGuard extends OncePerRequestFilter {
    private static final String CONNECTION = ScriptGuard.class.getName() + ".connection";
    private static final int REMEMBERED_CONNECTIONS = 1000;

    private final FilterRefusals refusals;
    private final Set<Connection> cleared = ConcurrentHashMap.newKeySet();

    private record Connection(String id, String client, int clientPort, String server, int serverPort) {
        boolean isFromOutside() {
            return SandboxWatch.isFromOutside(
                    new InetSocketAddress(client, clientPort), new InetSocketAddress(server, serverPort));
        }
    }

    ScriptGuard(FilterRefusals refusals) {
        this.refusals = refusals;
    }

    /** Notes the socket's own addresses. Those that a filter sees may come from a {@code Forwarded} header. */
    static Valve connectionNoter() {
        return new ValveBase(true) {
            @Override
            public void invoke(Request request, Response response) throws IOException, ServletException {
                request.setAttribute(
                        CONNECTION,
                        new Connection(
                                request.getServletConnection().getConnectionId(),
                                request.getPeerAddr(),
                                request.getRemotePort(),
                                request.getLocalAddr(),
                                request.getLocalPort()));
                getNext().invoke(request, response);
            }
        };
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (RouteKinds.isPush(request)
                || RouteKinds.isHealth(request)
                || (request.getAttribute(CONNECTION) instanceof Connection connection && isCleared(connection))) {
            chain.doFilter(request, response);
            return;
        }
        response.setHeader("Connection", "close");
        refusals.send(
                request,
                response,
                new IsletException(
                                AccessCode.SANDBOXED_CALLER,
                                "This request may come from an install or a build, and those can't use Islet.")
                        .withHint("If it is your own, as through an SSH tunnel, try again when no install is running,"
                                + " or set up shared mode."));
    }

    private boolean isCleared(Connection connection) {
        if (cleared.contains(connection)) {
            return true;
        }
        if (!connection.isFromOutside()) {
            return false;
        }
        if (cleared.size() >= REMEMBERED_CONNECTIONS) {
            cleared.clear();
        }
        cleared.add(connection);
        return true;
    }
}
