package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Syntax;
import dev.islet.document.Yaml;
import dev.islet.problem.CoreCode;
import java.io.IOException;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** The API's reference. */
@Controller
record ReferenceController(PageRenderer pages) {
    @GetMapping("/api")
    ResponseEntity<String> reference() throws IOException {
        String yaml = new ClassPathResource("openapi.yaml").getContentAsString(UTF_8);
        ApiReference reference = new ApiReference(Yaml.parse(yaml, Syntax.of("openapi.yaml", CoreCode.INTERNAL_ERROR)));
        return pages.page("api")
                .with("service", PageRenderer.serviceUrl())
                .with("reference", reference)
                .show();
    }
}
