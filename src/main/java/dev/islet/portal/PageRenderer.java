package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.access.AccessControl;
import dev.islet.access.BearerToken;
import dev.islet.access.CurrentCaller;
import dev.islet.api.ProblemResponses;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Renders the templates in src/main/jte, which escape whatever they print. */
@Component
public final class PageRenderer {
    static final MediaType HTML = new MediaType(MediaType.TEXT_HTML, UTF_8);

    private final TemplateEngine templates =
            TemplateEngine.createPrecompiled(null, ContentType.Html, PageRenderer.class.getClassLoader());
    private final AccessControl access;
    private final String assets;

    PageRenderer(AccessControl access) throws IOException {
        this.access = access;
        MessageDigest digest = Sha256.start();
        for (String name : List.of("base.css", "job.css", "portal.js", "icon.svg")) {
            digest.update(new ClassPathResource("portal/" + name).getContentAsByteArray());
        }
        this.assets = ReadableText.shortId(Sha256.finish(digest));
    }

    public Page page(String template) {
        HttpServletRequest request =
                ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getRequest();
        String csrfToken =
                request.getAttribute(CsrfToken.class.getName()) instanceof CsrfToken token ? token.getToken() : "";
        return new Page(template)
                .with(
                        "frame",
                        new PageFrame(
                                CurrentCaller.find().orElse(null),
                                access.isShared(),
                                csrfToken,
                                HexFormat.of().formatHex(BearerToken.randomBytes()),
                                assets));
    }

    /** As the browser reached it. */
    static String serviceUrl() {
        return ServletUriComponentsBuilder.fromCurrentContextPath().toUriString();
    }

    public static ResponseEntity<String> redirect(String path) {
        return ResponseEntity.status(HttpStatus.SEE_OTHER)
                .header(HttpHeaders.LOCATION, path)
                .build();
    }

    /** The location stays relative, which is right behind any proxy. */
    public static void redirect(HttpServletResponse response, String path) {
        response.setStatus(HttpStatus.SEE_OTHER.value());
        response.setHeader(HttpHeaders.LOCATION, path);
    }

    /** A template and its parameters. One that isn't given is null. */
    public final class Page {
        private final Map<String, Object> parameters = new HashMap<>();
        private final String template;
        private int status = 200;

        private Page(String template) {
            this.template = template;
        }

        public Page with(String name, @Nullable Object value) {
            if (value != null) {
                parameters.put(name, value);
            }
            return this;
        }

        /** Shows the problem, with the status that the API gives it. */
        public Page failed(IsletException failure) {
            status = ProblemResponses.statusOf(failure);
            return with("problem", failure.problem());
        }

        boolean hasFailed() {
            return parameters.containsKey("problem");
        }

        String html() {
            StringOutput output = new StringOutput();
            templates.render(template + ".jte", parameters, output);
            return output.toString();
        }

        public ResponseEntity<String> show() {
            return ResponseEntity.status(status).contentType(HTML).body(html());
        }
    }
}
