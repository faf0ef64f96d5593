package dev.islet.hook;

import dev.islet.access.Caller;
import dev.islet.api.JsonReplies;
import dev.islet.api.RequestBodies;
import dev.islet.document.Json;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;
import tools.jackson.databind.node.ObjectNode;

/** Making, finding, changing and deleting hooks. */
@RestController
record HookController(HookService hooks, RequestBodies bodies) {
    @PostMapping("/v1/hooks")
    ResponseEntity<byte[]> create(Caller caller, HttpServletRequest request) {
        HookService.Created created = hooks.create(caller, HookRequest.parse(bodies.json(request)));
        return JsonReplies.json(
                ResponseEntity.created(URI.create("/v1/hooks/" + created.hook().id()))
                        .cacheControl(CacheControl.noStore()),
                json(created.hook()).put("secret", created.secret()));
    }

    @GetMapping("/v1/hooks")
    ResponseEntity<byte[]> list(Caller caller) {
        ObjectNode body = Json.object();
        body.putArray("hooks")
                .addAll(hooks.list(caller).stream().map(HookController::json).toList());
        return JsonReplies.json(body);
    }

    @GetMapping("/v1/hooks/{id}")
    ResponseEntity<byte[]> get(Caller caller, @PathVariable String id) {
        ObjectNode body = json(hooks.get(caller, id));
        body.putArray("deliveries")
                .addAll(hooks.deliveries(caller, id).stream()
                        .map(HookDelivery::toJson)
                        .toList());
        return JsonReplies.json(body);
    }

    @PatchMapping("/v1/hooks/{id}")
    ResponseEntity<byte[]> change(Caller caller, @PathVariable String id, HttpServletRequest request) {
        return JsonReplies.json(json(hooks.change(caller, id, bodies.json(request))));
    }

    @DeleteMapping("/v1/hooks/{id}")
    ResponseEntity<Void> delete(Caller caller, @PathVariable String id) {
        hooks.delete(caller, id);
        return ResponseEntity.noContent().build();
    }

    private static ObjectNode json(Hook hook) {
        return Json.object()
                .put("id", hook.id())
                .put(
                        "pushUrl",
                        ServletUriComponentsBuilder.fromCurrentContextPath().toUriString() + hook.pushPath())
                .setAll(hook.request().toJson())
                .put("createdBy", hook.createdBy())
                .put("createdAt", hook.createdAt().toString());
    }
}
