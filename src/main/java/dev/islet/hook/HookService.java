package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.access.BearerToken;
import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.document.Json;
import dev.islet.job.JobService;
import dev.islet.job.RequestFields;
import dev.islet.net.Hmac;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
import dev.islet.spec.ArtifactSpec;
import dev.islet.store.SharedKeys;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** What the API and the portal do with hooks. A hook exists only for those who administer its repository. */
@Service
public record HookService(HookTable table, JobService jobs, SharedKeys keys, Clock clock) {
    private static final Pattern ID = Pattern.compile("[0-9a-f]{32}");

    /** The one time that a hook's secret is shown. */
    public record Created(Hook hook, String secret) {
        @Override
        public String toString() {
            return "Created[" + hook + "]";
        }
    }

    public Created create(Caller caller, HookRequest request) {
        return create(caller, request, "");
    }

    /** @param once a form's own random value, so that sending it twice makes one hook; empty for none */
    public Created create(Caller caller, HookRequest request, String once) {
        requireUsable(caller, request);
        String seed = once.matches("[0-9a-f]{64}") ? once : HexFormat.of().formatHex(BearerToken.randomBytes());
        String id = Sha256.of(
                        String.join("\n", seed, caller.name(), request.toString(), String.valueOf(request.secret())))
                .substring(0, 32);
        Hook hook = new Hook(id, request, caller.name(), clock.instant().truncatedTo(ChronoUnit.MILLIS));
        HookSecret secret = secretOf(hook);
        table.add(hook);
        return new Created(hook, secret.text());
    }

    /** @param changes the fields to replace, of which a null removes an optional one */
    public Hook change(Caller caller, String id, JsonNode changes) {
        Hook hook = get(caller, id);
        HookRequest request = HookRequest.parse(
                hook.request().toJson().put("secret", hook.request().secret()).setAll(Json.shallowCopy(changes)));
        // The git host that knows the secret may start jobs of one repository alone.
        if (!request.repoUrl().key().equals(hook.request().repoUrl().key())) {
            throw RequestFields.invalid("repoUrl", "can't be changed to another repository", "Make a new hook for it.");
        }
        requireUsable(caller, request);
        Hook changed = new Hook(hook.id(), request, hook.createdBy(), hook.createdAt());
        table.replace(changed);
        return changed;
    }

    private void requireUsable(Caller caller, HookRequest request) {
        caller.require(Permission.ADMIN, request.repoUrl());
        new TargetPatterns(request.targets()).requireUsable();
        var unused = ArtifactSpec.completed(request.options());
        jobs.check(request.repoUrl(), null, request.options(), request.callbackUrl());
    }

    /** The newest first. */
    public List<Hook> list(Caller caller) {
        return table.all().stream().filter(hook -> administers(caller, hook)).toList();
    }

    public Hook get(Caller caller, String id) {
        return Optional.of(id.strip())
                .filter(ID.asMatchPredicate())
                .flatMap(table::find)
                .filter(hook -> administers(caller, hook))
                .orElseThrow(() -> new IsletException(HookCode.HOOK_NOT_FOUND, "There is no hook \"" + id + "\".")
                        .withHint("GET /v1/hooks lists the hooks of the repositories that you administer."));
    }

    public void delete(Caller caller, String id) {
        table.remove(get(caller, id).id());
    }

    /** The recent ones, newest first. */
    public List<HookDelivery> deliveries(Caller caller, String id) {
        return table.deliveries(get(caller, id));
    }

    HookSecret secretOf(Hook hook) {
        String given = hook.request().secret();
        return given != null
                ? new HookSecret(given)
                : new HookSecret(Hmac.sha256(keys.key("hooks"), hook.id().getBytes(UTF_8)));
    }

    private static boolean administers(Caller caller, Hook hook) {
        return caller.may(Permission.ADMIN, hook.request().repoUrl());
    }
}
