package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.access.BearerToken;
import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.job.JobService;
import dev.islet.net.Hmac;
import dev.islet.problem.IsletException;
import dev.islet.store.SharedKeys;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.stereotype.Service;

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
        caller.require(Permission.ADMIN, request.repoUrl());
        new TargetPatterns(request.targets()).requireUsable();
        jobs.check(request.repoUrl(), null, request.options(), request.callbackUrl());
        String id = HexFormat.of().formatHex(BearerToken.randomBytes(), 0, 16);
        Hook hook = new Hook(id, request, caller.name(), clock.instant().truncatedTo(ChronoUnit.MILLIS));
        HookSecret secret = secretOf(hook);
        table.add(hook);
        return new Created(hook, secret.text());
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
