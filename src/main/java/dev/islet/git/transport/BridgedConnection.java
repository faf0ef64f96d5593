package dev.islet.git.transport;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.zip.GZIPInputStream;
import org.eclipse.jgit.transport.http.HttpConnection;
import org.eclipse.jgit.transport.http.HttpConnectionFactory;
import org.eclipse.jgit.transport.http.JDKHttpConnectionFactory;

/** Hands one of JGit's HTTP requests to Islet's own client. JGit sees only answers that succeeded. */
final class BridgedConnection extends HttpURLConnection {
    static final String MEDIA_TYPE = "application/x-git-upload-pack-";

    private final Carrier carrier;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    interface Carrier {
        InputStream advertisement() throws IOException;

        InputStream post(byte[] request, boolean version2) throws IOException;
    }

    private BridgedConnection(URL url, Carrier carrier) {
        super(url);
        this.carrier = carrier;
    }

    static HttpConnectionFactory factory(Carrier carrier) {
        URLStreamHandler handler = new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL url) {
                return new BridgedConnection(url, carrier);
            }
        };
        return new JDKHttpConnectionFactory() {
            @Override
            public HttpConnection create(URL url, Proxy unused) throws IOException {
                return create(new URL(null, url.toString(), handler));
            }
        };
    }

    @Override
    public OutputStream getOutputStream() {
        return body;
    }

    @Override
    public InputStream getInputStream() throws IOException {
        if (method.equals("GET")) {
            return carrier.advertisement();
        }
        InputStream request = new ByteArrayInputStream(body.toByteArray());
        try (InputStream plain =
                getRequestProperty("Content-Encoding") == null ? request : new GZIPInputStream(request)) {
            return carrier.post(plain.readAllBytes(), getRequestProperty("Git-Protocol") != null);
        }
    }

    @Override
    public int getResponseCode() {
        return HTTP_OK;
    }

    @Override
    public String getContentType() {
        return MEDIA_TYPE + (method.equals("GET") ? "advertisement" : "result");
    }

    @Override
    public void connect() {}

    @Override
    public void disconnect() {}

    @Override
    public boolean usingProxy() {
        return false;
    }
}
