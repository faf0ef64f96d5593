package dev.islet.access;

import static dev.islet.access.SharedIslet.*;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.OpenApi;
import dev.islet.testing.Reply;
import dev.islet.testing.SmallMonorepo;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Every route in openapi.yaml, with no token, a wrong token, another team's token and the right one. */
class EveryRouteTest {
    /** What another team gets. A route that isn't listed must pretend that there is nothing: 404. */
    private static final Map<String, Integer> OTHER_TEAM_GETS = Map.of(
            "POST /v1/jobs",
            403,
            "POST /v1/isolate",
            403,
            "POST /v1/hooks",
            403,
            "GET /v1/packages",
            403,
            "POST /v1/affected",
            403,
            "POST /v1/plan",
            403,
            "GET /v1/callback-secret",
            403,
            "GET /v1/jobs",
            200,
            "GET /v1/hooks",
            200,
            "GET /actuator/prometheus",
            200);
    /** What anyone gets from the routes that take no token. */
    private static final Map<String, Integer> ANYONE_GETS =
            Map.of("GET /actuator/health", 200, "GET /actuator/health/{probe}", 200, "POST /v1/hooks/{id}/push", 403);

    private static final SmallMonorepo PRIVATE = repository("acme/private");
    private static final String HOOK =
            "{\"repoUrl\": \"" + PRIVATE.url() + "\", \"refs\": [\"main\"], \"targets\": [\"apps/api\"]}";
    private static JsonNode job;

    @BeforeAll
    static void runAJob() {
        job = ISLET.run(PRIVATE.request(), as(ADMIN));
        assertThat(job.get("status").asString()).as(job.toString()).isEqualTo("succeeded");
    }

    static List<String> routes() {
        List<String> routes = new ArrayList<>();
        OpenApi.document()
                .get("paths")
                .forEachEntry((path, item) -> item.propertyNames().stream()
                        .filter(name -> !name.equals("parameters"))
                        .forEach(method -> routes.add(method.toUpperCase(Locale.ROOT) + " " + path)));
        assertThat(routes).containsAll(OTHER_TEAM_GETS.keySet()).containsAll(ANYONE_GETS.keySet());
        return routes;
    }

    @ParameterizedTest
    @MethodSource("routes")
    void nothingOfARepositoryReachesAnyoneOutsideItsTeam(String route) {
        String hook = ISLET.post("/v1/hooks", HOOK, as(ADMIN)).json().get("id").asString();
        String digest = job.at("/artifact/digest").asString().replace("sha256:", "");
        String path = route.split(" ")[1]
                        .replace(
                                "{id}",
                                route.contains("/hooks/") ? hook : job.get("id").asString())
                        .replace("{sha256}", digest)
                        .replace("{probe}", "readiness")
                + query(route);
        String body = switch (route) {
            case "POST /v1/hooks", "PATCH /v1/hooks/{id}" -> HOOK;
            case "POST /v1/jobs/{id}/push" -> "{\"pushTo\": \"images.example.com/shop/api:1\"}";
            case "POST /v1/affected" -> "{\"repoUrl\": \"" + PRIVATE.url() + "\", \"base\": \"main\"}";
            default -> route.startsWith("POST") ? PRIVATE.request() : "";
        };
        Function<String[], Reply> call =
                headers -> ISLET.send(route.split(" ")[0], path, body.getBytes(UTF_8), headers);

        Reply none = call.apply(new String[0]);
        Reply wrong = call.apply(as(BearerToken.generate()));
        Reply rival = call.apply(as(OTHER_TEAM));

        if (ANYONE_GETS.containsKey(route)) {
            assertThat(List.of(none, wrong, rival)).extracting(Reply::status).containsOnly(ANYONE_GETS.get(route));
        } else {
            none.problem(401, "unauthenticated");
            wrong.problem(401, "unauthenticated");
            assertThat(none.header("WWW-Authenticate")).startsWith("Bearer");
            assertThat(rival.status()).as(rival.toString()).isEqualTo(OTHER_TEAM_GETS.getOrDefault(route, 404));
            Reply own = call.apply(as(ADMIN));
            assertThat(own.status() < 300 || own.status() == 409 || own.text().contains("no-image"))
                    .as("the team's own token: %s", own)
                    .isTrue();
        }
        for (Reply reply : List.of(none, wrong, rival)) {
            String asked = URLDecoder.decode(path, UTF_8) + body;
            Stream.of(
                            "acme/private",
                            PRIVATE.head(),
                            digest,
                            hook,
                            job.get("id").asString())
                    .filter(secret -> !asked.contains(secret))
                    .forEach(secret -> assertThat(reply.text()).doesNotContain(secret));
        }
    }

    /** The required parameters, so that a route is not refused for the lack of them. */
    private static String query(String route) {
        return switch (route.substring(route.lastIndexOf('/') + 1)) {
            case "packages", "callback-secret" -> "?" + PRIVATE.query();
            case "why" -> "?name=core";
            case "diff" -> "?base=" + job.get("id").asString();
            default -> "";
        };
    }
}
