package dev.islet.net;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.ProxySelector;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.auth.AuthScope;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.auth.BasicCredentialsProvider;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.SystemDefaultRoutePlanner;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.io.IOCallback;
import org.apache.hc.core5.ssl.SSLContexts;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP client under an {@link OutboundPolicy}. Addresses are judged as the connection is made, so a name can't
 * change its address in between. Connections are kept alive.
 */
public final class OutboundHttp implements AutoCloseable {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final int MOST_REDIRECTS = 5;
    private static final Timeout CONNECT_TIME = Timeout.ofSeconds(15);

    private final OutboundPolicy policy;
    private final Duration slowness;
    private final CloseableHttpClient client;

    /** A request's body, which is streamed. */
    public record Body(long size, IOCallback<OutputStream> writer) {}

    /** @param silence how long a server may send nothing, or take nothing */
    public OutboundHttp(OutboundPolicy policy, Duration silence) {
        this(policy, silence, silence, null, null, null);
    }

    /**
     * @param slowness how long it may only drip
     * @param tls in place of the JVM's trust store
     * @param proxy an HTTP proxy, in place of the one in the JVM's properties
     * @param proxyLogin for that proxy alone
     */
    public OutboundHttp(
            OutboundPolicy policy,
            Duration silence,
            Duration slowness,
            @Nullable SSLContext tls,
            @Nullable URI proxy,
            @Nullable Credential proxyLogin) {
        BasicCredentialsProvider logins = new BasicCredentialsProvider();
        if (proxy != null && proxyLogin != null) {
            logins.setCredentials(
                    new AuthScope(proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort()),
                    new UsernamePasswordCredentials(
                            proxyLogin.username(), proxyLogin.token().toCharArray()));
        }
        ProxySelector proxies = proxy == null
                ? ProxySelector.getDefault()
                : ProxySelector.of(InetSocketAddress.createUnresolved(
                        proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort()));
        List<String> proxyHosts = Stream.of(
                        proxy == null ? null : proxy.getHost(),
                        System.getProperty("https.proxyHost"),
                        System.getProperty("http.proxyHost"))
                .filter(Objects::nonNull)
                .toList();
        DnsResolver underPolicy = new SystemDefaultDnsResolver() {
            @Override
            public InetAddress[] resolve(String host) throws UnknownHostException {
                return proxyHosts.contains(host) ? super.resolve(host) : policy.resolve(host);
            }
        };
        this.policy = policy;
        this.slowness = slowness;
        this.client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(underPolicy)
                        .setTlsSocketStrategy(
                                new DefaultClientTlsStrategy(tls == null ? SSLContexts.createSystemDefault() : tls))
                        // Callers limit their own requests. A limit here would let silent servers take every
                        // connection.
                        .setMaxConnPerRoute(Integer.MAX_VALUE)
                        .setMaxConnTotal(Integer.MAX_VALUE)
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(CONNECT_TIME)
                                .setSocketTimeout(Timeout.of(silence))
                                .setValidateAfterInactivity(TimeValue.ofSeconds(2))
                                .build())
                        .build())
                .setRoutePlanner(new SystemDefaultRoutePlanner(proxies))
                .setDefaultCredentialsProvider(logins)
                .setUserAgent("Islet")
                .evictIdleConnections(TimeValue.ofSeconds(50))
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .disableAuthCaching()
                .disableContentCompression()
                .build();
    }

    public OutboundPolicy policy() {
        return policy;
    }

    /**
     * Follows redirects. Headers are asked for anew at each hop, so no secret follows one by accident.
     *
     * @param cancelled is polled from another thread, until the reply is closed
     */
    public HttpReply get(URI url, Function<URI, Map<String, String>> headers, BooleanSupplier cancelled)
            throws IOException {
        return request("GET", url, headers, null, cancelled);
    }

    /** As {@link #get}, for a request that may be sent twice. */
    public HttpReply request(
            String method,
            URI url,
            Function<URI, Map<String, String>> headers,
            @Nullable Body body,
            BooleanSupplier cancelled)
            throws IOException {
        URI at = url;
        for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
            Map<String, String> sent = new HashMap<>(Map.of("Accept-Encoding", "gzip"));
            sent.putAll(headers.apply(at));
            HttpReply reply;
            try {
                reply = send(method, at, sent, body, cancelled);
            } catch (NoHttpResponseException closedWhileIdle) {
                reply = send(method, at, sent, body, cancelled);
            }
            Optional<String> location = reply.header("Location");
            if (!REDIRECTS.contains(reply.status()) || location.isEmpty()) {
                return reply;
            }
            reply.close();
            at = redirected(at, location.get());
        }
        throw new ProtocolException("it redirects more than " + MOST_REDIRECTS + " times");
    }

    /** Never follows a redirect. */
    public HttpReply post(URI url, Map<String, String> headers, byte[] body, BooleanSupplier cancelled)
            throws IOException {
        return send("POST", url, headers, new Body(body.length, out -> out.write(body)), cancelled);
    }

    private HttpReply send(
            String method, URI url, Map<String, String> headers, @Nullable Body body, BooleanSupplier cancelled)
            throws IOException {
        NormalizedUrl place = NormalizedUrl.of(url);
        if (!Set.of("http", "https").contains(place.scheme())
                || place.host().isEmpty()
                || url.getRawAuthority().contains("@")) {
            throw new ProtocolException(place + " is not an HTTP address without a user name");
        }
        policy.require(place);
        HttpUriRequestBase request = new HttpUriRequestBase(method, url);
        headers.forEach(request::setHeader);
        TransferWatch watch = new TransferWatch(slowness, cancelled, request::cancel);
        if (body != null) {
            request.setEntity(new EntityTemplate(
                    body.size(), null, null, out -> body.writer().execute(watch.watching(out))));
        }
        try {
            return new HttpReply(url, request, client.executeOpen(null, request, null), watch);
        } catch (IOException e) {
            watch.end();
            throw watch.explained(e);
        } catch (RuntimeException e) {
            watch.end();
            throw e;
        }
    }

    /** Where a {@code Location} leads. */
    public static URI redirected(URI from, String location) throws ProtocolException {
        URI to;
        try {
            to = from.resolve(location);
        } catch (IllegalArgumentException malformed) {
            throw new ProtocolException("it redirects to a malformed URL");
        }
        if ("https".equalsIgnoreCase(from.getScheme()) && !"https".equalsIgnoreCase(to.getScheme())) {
            throw new ProtocolException("it redirects from HTTPS to an unencrypted address");
        }
        return to;
    }

    @Override
    public void close() {
        client.close(CloseMode.IMMEDIATE);
    }
}
