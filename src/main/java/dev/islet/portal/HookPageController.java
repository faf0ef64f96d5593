package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.document.Json;
import dev.islet.hook.Hook;
import dev.islet.hook.HookDelivery;
import dev.islet.hook.HookRequest;
import dev.islet.hook.HookService;
import dev.islet.job.Job;
import dev.islet.job.JobService;
import dev.islet.problem.IsletException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Making, showing, changing and deleting hooks. */
@Controller
@RequestMapping("/hooks")
record HookPageController(PageRenderer pages, FormReader forms, HookService hooks, JobService jobs) {
    @GetMapping
    ResponseEntity<String> list(Caller caller) {
        return pages.page("hooks").with("hooks", hooks.list(caller)).show();
    }

    /** @param from a job that the hook is to repeat */
    @GetMapping("/new")
    ResponseEntity<String> form(Caller caller, @RequestParam(defaultValue = "") String from) {
        Map<String, String> values = new HashMap<>(Map.of("refs", "main"));
        if (!from.isEmpty()) {
            Job job = jobs.get(caller, from);
            values.putAll(SubmittedForm.of(job.request()).values());
            values.put("targets", job.request().target());
            String ref = Objects.toString(job.fullRef(), "");
            if (ref.startsWith("refs/")) {
                values.put("refs", ref.replaceFirst("^refs/heads/", ""));
            }
        }
        return pages.page("newHook").with("form", new SubmittedForm(values)).show();
    }

    /** The answer is the hook's page itself: after a redirect, the secret would have to be kept somewhere. */
    @PostMapping("/new")
    ResponseEntity<String> create(Caller caller, HttpServletRequest request) {
        SubmittedForm form = forms.read(request);
        try {
            HookService.Created created = hooks.create(caller, HookRequest.parse(form.hook()), form.get("once"));
            return page(caller, created.hook()).with("secret", created.secret()).show();
        } catch (IsletException e) {
            return pages.page("newHook").with("form", form).failed(e).show();
        }
    }

    @GetMapping("/{id}")
    ResponseEntity<String> show(Caller caller, @PathVariable String id) {
        return page(caller, hooks.get(caller, id)).show();
    }

    @GetMapping("/{id}/edit")
    ResponseEntity<String> edit(Caller caller, @PathVariable String id) {
        Hook hook = hooks.get(caller, id);
        return pages.page("newHook")
                .with("form", SubmittedForm.of(hook.request()))
                .with("hookId", hook.id())
                .show();
    }

    /** An empty field removes its value, except the secret's. */
    @PostMapping("/{id}/edit")
    ResponseEntity<String> change(Caller caller, @PathVariable String id, HttpServletRequest request) {
        SubmittedForm form = forms.read(request);
        String known = hooks.get(caller, id).id();
        try {
            hooks.change(
                    caller,
                    known,
                    Json.object().putNull("options").putNull("callbackUrl").setAll(form.hook()));
            return PageRenderer.redirect("/hooks/" + known);
        } catch (IsletException e) {
            return pages.page("newHook")
                    .with("form", form)
                    .with("hookId", known)
                    .failed(e)
                    .show();
        }
    }

    @PostMapping("/{id}/delete")
    ResponseEntity<String> delete(Caller caller, @PathVariable String id) {
        hooks.delete(caller, id);
        return PageRenderer.redirect("/hooks");
    }

    private PageRenderer.Page page(Caller caller, Hook hook) {
        List<HookDelivery> deliveries = hooks.deliveries(caller, hook.id());
        Map<String, Job> byId = new HashMap<>();
        deliveries.forEach(delivery ->
                delivery.jobs().forEach(id -> jobs.find(caller, id).ifPresent(job -> byId.put(id, job))));
        return pages.page("hook")
                .with("jobs", byId)
                .with("hook", hook)
                .with("pushUrl", PageRenderer.serviceUrl() + hook.pushPath())
                .with("deliveries", deliveries);
    }
}
