package dev.islet.portal;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.script.ShellScript;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** An OpenAPI document as lists that a page can print. */
public final class ApiReference {
    private static final String SCHEMAS = "#/components/schemas/";
    private static final Set<String> METHODS = Set.of("get", "put", "post", "delete", "patch");

    /**
     * A parameter, a body, a response or a member of a schema.
     *
     * @param note where it goes, or that it is required
     * @param schema the named schema that its type refers to; empty if there is none
     */
    public record Row(String name, String note, String type, String schema, String description) {}

    public record Operation(
            String id,
            String method,
            String path,
            String summary,
            String description,
            List<Row> request,
            List<Row> responses,
            Optional<JsonNode> example) {
        /** Empty for a request that Islet sends, or a git host. */
        public Optional<String> curl(String service, boolean needsToken) {
            String query = request.stream()
                    .filter(row -> row.note().equals("query, required"))
                    .map(row -> row.name() + "=" + row.name().toUpperCase(Locale.ROOT))
                    .collect(Collectors.joining("&"));
            String url = service
                    + path.replace("{id}", "$ID").replace("{sha256}", "$DIGEST")
                    + (query.isEmpty() ? "" : "?" + query);
            return Optional.of("curl -sS --fail-with-body " + (method.equals("GET") ? "" : "-X " + method + " ") + "\""
                            + url + "\""
                            + (needsToken ? " \\\n  -H \"Authorization: Bearer $ISLET_TOKEN\"" : "")
                            + example.map(body -> " \\\n  -H 'Content-Type: application/json' \\\n  -d "
                                            + ShellScript.quote(JsonWriter.compact(body)))
                                    .orElse("")
                            + (responses.stream().anyMatch(row -> row.note().contains("application/gzip"))
                                    ? " \\\n  -o artifact.tgz"
                                    : ""))
                    .filter(any -> path.startsWith("/") && !path.equals("/v1/hooks/{id}/push"));
        }
    }

    public record Schema(String name, String type, String description, List<Row> members) {}

    private final JsonNode document;

    ApiReference(JsonNode document) {
        this.document = document;
    }

    public String description() {
        return text(document.path("info"), "description");
    }

    /** By tag, in the document's order. */
    public Map<String, List<Operation>> sections() {
        Map<String, List<Operation>> sections = new LinkedHashMap<>();
        document.path("tags").forEach(tag -> sections.put(text(tag, "name"), new ArrayList<>()));
        for (String kind : List.of("paths", "webhooks")) {
            document.path(kind)
                    .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                        if (METHODS.contains(method)) {
                            String tag = operation
                                    .path("tags")
                                    .path(0)
                                    .asString(kind.equals("paths") ? "Other" : "Callbacks");
                            sections.computeIfAbsent(tag, key -> new ArrayList<>())
                                    .add(operation(method, path, item, operation));
                        }
                    }));
        }
        return sections;
    }

    public List<Schema> schemas() {
        List<Schema> schemas = new ArrayList<>();
        document.at("/components/schemas").forEachEntry((name, schema) -> {
            List<Row> members = new ArrayList<>();
            schema.path("allOf")
                    .forEach(part -> addMembers("", part.has("$ref") ? resolve(part) : Json.object(), members));
            addMembers("", schema, members);
            schemas.add(new Schema(name, type(schema), text(schema, "description"), members));
        });
        return schemas;
    }

    private Operation operation(String method, String path, JsonNode item, JsonNode operation) {
        List<Row> request = new ArrayList<>();
        Stream.concat(
                        item.path("parameters").valueStream(),
                        operation.path("parameters").valueStream())
                .map(this::resolve)
                .forEach(parameter -> request.add(row(
                        text(parameter, "name"),
                        text(parameter, "in") + (Json.isTrue(parameter.path("required")) ? ", required" : ""),
                        parameter.path("schema"),
                        text(parameter, "description"))));
        if (operation.has("requestBody")) {
            addBody("body", resolve(operation.path("requestBody")), request);
        }
        List<Row> responses = new ArrayList<>();
        operation.path("responses").forEachEntry((status, response) -> addBody(status, resolve(response), responses));
        return new Operation(
                operation.path("operationId").asString(path),
                method.toUpperCase(Locale.ROOT),
                path,
                text(operation, "summary"),
                text(operation, "description"),
                request,
                responses,
                Optional.of(resolve(operation.path("requestBody")).at("/content/application~1json/example"))
                        .filter(JsonNode::isObject));
    }

    private void addBody(String name, JsonNode body, List<Row> rows) {
        JsonNode content = body.path("content");
        JsonNode schema = content.valueStream().findFirst().orElse(content).path("schema");
        rows.add(row(name, String.join(", ", content.propertyNames()), schema, text(body, "description")));
        body.path("headers")
                .forEachEntry((header, value) -> rows.add(
                        row(header, "header", resolve(value).path("schema"), text(resolve(value), "description"))));
        addMembers("", schema, rows);
    }

    /** Those of an object that has no name of its own follow their owner, as {@code owner.member}. */
    private static void addMembers(String prefix, JsonNode schema, List<Row> rows) {
        schema.path("allOf").forEach(part -> addMembers(prefix, part, rows));
        List<String> required = Json.strings(schema.path("required"));
        schema.path("properties").forEachEntry((name, member) -> {
            rows.add(
                    row(prefix + name, required.contains(name) ? "required" : "", member, text(member, "description")));
            String inner = prefix + name;
            JsonNode element = member;
            for (; element.has("items"); element = element.get("items")) {
                inner += "[]";
            }
            addMembers(inner + ".", element, rows);
        });
    }

    private static Row row(String name, String note, JsonNode schema, String description) {
        String link = Stream.of(
                        schema,
                        schema.path("items"),
                        schema.path("oneOf").path(0),
                        schema.path("allOf").path(0))
                .map(one -> text(one, "$ref").replace(SCHEMAS, ""))
                .filter(ref -> !ref.isEmpty())
                .findFirst()
                .orElse("");
        String fallback = schema.has("default") ? " Default: " + text(schema, "default") + "." : "";
        return new Row(name, note, type(schema), link, (description + fallback).strip());
    }

    private static String type(JsonNode schema) {
        Stream<String> alternatives;
        if (schema.has("$ref")) {
            alternatives = Stream.of(text(schema, "$ref").replace(SCHEMAS, ""));
        } else if (schema.has("enum")) {
            alternatives = schema.get("enum").valueStream().map(value -> value.isNull() ? "null" : Json.text(value));
        } else if (schema.has("allOf")) {
            alternatives = Stream.of(type(schema.path("allOf").path(0)));
        } else if (schema.has("oneOf")) {
            alternatives = schema.get("oneOf").valueStream().map(ApiReference::type);
        } else {
            alternatives = Json.strings(schema.path("type")).stream()
                    .map(type -> type.equals("array") ? type(schema.path("items")) + "[]" : type);
        }
        return alternatives.collect(Collectors.joining(" | "));
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? document.at(text(node, "$ref").substring(1)) : node;
    }

    private static String text(JsonNode node, String member) {
        return Json.text(node.path(member));
    }
}
