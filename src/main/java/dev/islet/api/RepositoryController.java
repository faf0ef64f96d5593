package dev.islet.api;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.document.Json;
import dev.islet.git.RepoUrl;
import dev.islet.job.AffectedRequest;
import dev.islet.job.AffectedService;
import dev.islet.job.JobPlanner;
import dev.islet.job.JobRequest;
import dev.islet.job.PackageLister;
import dev.islet.job.RequestFields;
import dev.islet.job.callback.CallbackSigner;
import dev.islet.job.run.HostQueues;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** What can be asked about a repository without a job. */
@RestController
record RepositoryController(
        PackageLister packages,
        AffectedService affected,
        JobPlanner planner,
        RequestBodies bodies,
        HostQueues hosts,
        CallbackSigner signer) {
    @GetMapping("/v1/packages")
    CompletableFuture<ResponseEntity<byte[]>> packages(Caller caller, HttpServletRequest request) {
        RequestFields query = RequestBodies.query(request, "repoUrl", "ref");
        RepoUrl url = RepoUrl.parse(query.required("repoUrl"));
        String ref = query.text("ref");
        caller.require(Permission.READ, url);
        return hosts.ask(url, () -> JsonReplies.json(JsonMapper.shared().valueToTree(packages.list(caller, url, ref))));
    }

    @PostMapping("/v1/affected")
    CompletableFuture<ResponseEntity<byte[]>> affected(Caller caller, HttpServletRequest request) {
        AffectedRequest question = AffectedRequest.parse(bodies.json(request));
        caller.require(Permission.READ, question.repoUrl());
        return hosts.ask(question.repoUrl(), () -> JsonReplies.json(affected.compare(caller, question)));
    }

    @PostMapping("/v1/plan")
    CompletableFuture<ResponseEntity<byte[]>> plan(Caller caller, HttpServletRequest request) {
        JobRequest wanted = JobRequest.parse(bodies.json(request));
        caller.require(Permission.READ, wanted.repoUrl());
        return hosts.ask(wanted.repoUrl(), () -> JsonReplies.json(planner.plan(wanted)));
    }

    @GetMapping("/v1/callback-secret")
    ResponseEntity<byte[]> callbackSecret(Caller caller, HttpServletRequest request) {
        RepoUrl repoUrl = RepoUrl.parse(RequestBodies.query(request, "repoUrl").required("repoUrl"));
        return JsonReplies.json(Json.object().put("secret", signer.secret(caller, repoUrl)));
    }
}
