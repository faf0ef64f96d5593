package dev.islet.api;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.document.Json;
import dev.islet.git.RepoUrl;
import dev.islet.job.PackageLister;
import dev.islet.job.RequestFields;
import dev.islet.job.callback.CallbackSigner;
import dev.islet.job.run.HostQueues;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What can be asked about a repository without a job. */
@RestController
class RepositoryController {
    private final PackageLister packages;
    private final HostQueues hosts;
    private final CallbackSigner signer;

    RepositoryController(PackageLister packages, HostQueues hosts, CallbackSigner signer) {
        this.hosts = hosts;
        this.packages = packages;
        this.signer = signer;
    }

    @GetMapping("/v1/packages")
    CompletableFuture<ResponseEntity<byte[]>> packages(Caller caller, HttpServletRequest request) {
        RequestFields query = RequestBodies.query(request, "repoUrl", "ref");
        RepoUrl url = RepoUrl.parse(query.required("repoUrl"));
        String ref = query.text("ref");
        caller.require(Permission.READ, url);
        return hosts.ask(url, () -> reply(packages.list(caller, url, ref)));
    }

    private static ResponseEntity<byte[]> reply(PackageLister.Listing listing) {
        ObjectNode json = Json.object().put("commit", listing.commit()).put("ref", listing.ref());
        ArrayNode items = json.putArray("packages");
        listing.packages()
                .forEach(item -> items.addObject()
                        .put("name", item.name())
                        .put("version", item.version())
                        .put("path", item.path())
                        .put("workspaceRoot", item.workspaceRoot())
                        .put("manager", item.manager())
                        .set("dependencies", Json.array(item.dependencies())));
        return JsonReplies.json(json);
    }

    @GetMapping("/v1/callback-secret")
    ResponseEntity<byte[]> callbackSecret(Caller caller, HttpServletRequest request) {
        RepoUrl repoUrl = RepoUrl.parse(RequestBodies.query(request, "repoUrl").required("repoUrl"));
        return JsonReplies.json(Json.object().put("secret", signer.secret(caller, repoUrl)));
    }
}
