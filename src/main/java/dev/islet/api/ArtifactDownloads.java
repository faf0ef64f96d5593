package dev.islet.api;

import dev.islet.job.Job;
import dev.islet.job.JobService;
import dev.islet.job.result.StoredArtifact;
import dev.islet.problem.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.catalina.connector.Connector;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.core.io.AbstractResource;
import org.springframework.http.CacheControl;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;

/** Answers with a job's archive. Spring streams it, and serves conditional requests and ranges. */
@Component
record ArtifactDownloads(JobService jobs) implements TomcatConnectorCustomizer {
    static final String JOB_HEADER = "Islet-Job";

    /** Tomcat would write 8 KiB with each system call. */
    private static final int CHUNK = 64 << 10;

    @Override
    public void customize(Connector connector) {
        connector.setProperty("socket.appWriteBufSize", Integer.toString(CHUNK));
    }

    ResponseEntity<?> of(Job job, HttpHeaders request, HttpHeaders extra) {
        StoredArtifact artifact = jobs.artifact(job);
        Archive archive = new Archive(artifact);
        String etag = '"' + artifact.digest() + '"';
        String ifRange = request.getFirst(HttpHeaders.IF_RANGE);
        boolean whole = !request.containsHeader(HttpHeaders.RANGE) || (ifRange != null && !ifRange.equals(etag));
        if (!whole && !isSatisfiable(request, archive)) {
            HttpHeaders headers = new HttpHeaders();
            headers.set(HttpHeaders.CONTENT_RANGE, "bytes */" + artifact.size());
            Problem problem = Problem.of(
                            ApiCode.RANGE_NOT_SATISFIABLE,
                            "The archive has " + artifact.size() + " bytes, and the range is not among them.")
                    .withHint("Leave the Range header out to get all of it.");
            return ProblemResponses.response(416, problem, headers);
        }
        ResponseEntity.BodyBuilder response = ResponseEntity.ok()
                .headers(extra)
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename(artifact.fileName())
                                .build()
                                .toString())
                .eTag(etag)
                .cacheControl(CacheControl.noCache().cachePrivate())
                .contentType(MediaType.valueOf(artifact.format().mediaType()));
        // Spring knows no If-Range, but it never cuts a range out of an InputStreamResource.
        return whole && request.containsHeader(HttpHeaders.RANGE)
                ? response.contentLength(artifact.size())
                        .body(new org.springframework.core.io.InputStreamResource(archive))
                : response.body(archive);
    }

    private static boolean isSatisfiable(HttpHeaders request, Archive archive) {
        try {
            return !HttpRange.toResourceRegions(request.getRange(), archive).isEmpty();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private final class Archive extends AbstractResource {
        private final StoredArtifact artifact;

        Archive(StoredArtifact artifact) {
            this.artifact = artifact;
        }

        @Override
        public String getDescription() {
            return artifact.digest();
        }

        @Override
        public long contentLength() {
            return artifact.size();
        }

        @Override
        public InputStream getInputStream() {
            return new Seeking();
        }

        /** Opens on the first read, so that a skip to a range's start transfers nothing. */
        private final class Seeking extends InputStream {
            private long offset;
            private @Nullable InputStream in;

            private InputStream opened() throws IOException {
                if (in == null) {
                    in = jobs.open(artifact, offset);
                }
                return in;
            }

            @Override
            public long skip(long count) throws IOException {
                if (in != null) {
                    return in.skip(count);
                }
                offset += count;
                return count;
            }

            @Override
            public int read() throws IOException {
                return opened().read();
            }

            @Override
            public int read(byte[] buffer, int start, int length) throws IOException {
                return opened().read(buffer, start, length);
            }

            @Override
            public long transferTo(OutputStream out) throws IOException {
                return IOUtils.copyLarge(opened(), out, new byte[CHUNK]);
            }

            @Override
            public void close() throws IOException {
                if (in != null) {
                    in.close();
                }
            }
        }
    }
}
