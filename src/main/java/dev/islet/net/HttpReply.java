package dev.islet.net;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.io.Closer;

/** An HTTP answer. Its connection is kept for the next request if the body is read to its end before closing. */
public final class HttpReply implements AutoCloseable {
    private final URI url;
    private final HttpUriRequestBase request;
    private final ClassicHttpResponse response;
    private final TransferWatch watch;

    HttpReply(URI url, HttpUriRequestBase request, ClassicHttpResponse response, TransferWatch watch) {
        this.url = url;
        this.request = request;
        this.response = response;
        this.watch = watch;
    }

    /** Where it came from, after any redirects. */
    public URI url() {
        return url;
    }

    public int status() {
        return response.getCode();
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(response.getFirstHeader(name)).map(Header::getValue);
    }

    public List<String> headers(String name) {
        return Stream.of(response.getHeaders(name)).map(Header::getValue).toList();
    }

    /** When {@code Retry-After} allows the next request, given in seconds or as a date. */
    public Optional<Instant> retryAt() {
        return header("Retry-After")
                .map(value -> value.matches("\\d{1,12}")
                        ? Instant.now().plusSeconds(Long.parseLong(value))
                        : DateUtils.parseStandardDate(value));
    }

    /** The decoded body. Ask for it once. */
    public InputStream body() throws IOException {
        HttpEntity entity = response.getEntity();
        if (entity == null) {
            return InputStream.nullInputStream();
        }
        boolean compressed =
                header("Content-Encoding").filter("gzip"::equalsIgnoreCase).isPresent();
        InputStream content = watch.watching(entity.getContent());
        return compressed ? new GZIPInputStream(content, 8192) : content;
    }

    @Override
    public void close() {
        // Closing alone would read the rest of the body, which need not end.
        request.cancel();
        watch.end();
        Closer.closeQuietly(response);
    }
}
