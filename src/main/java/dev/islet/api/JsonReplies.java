package dev.islet.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.JsonWriter;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import tools.jackson.databind.JsonNode;

/** JSON answers. Their type is stated, so that no Accept header can turn one into a 406. */
public final class JsonReplies {
    private JsonReplies() {}

    public static ResponseEntity<byte[]> json(JsonNode body) {
        return json(ResponseEntity.ok(), body);
    }

    public static ResponseEntity<byte[]> json(ResponseEntity.BodyBuilder response, JsonNode body) {
        return response.contentType(MediaType.APPLICATION_JSON).body(bytes(body));
    }

    static byte[] bytes(JsonNode body) {
        return (JsonWriter.compact(body) + "\n").getBytes(UTF_8);
    }
}
