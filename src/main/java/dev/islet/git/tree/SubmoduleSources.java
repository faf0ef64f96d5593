package dev.islet.git.tree;

import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;

/** Where a submodule's commit can be had. */
final class SubmoduleSources {
    private SubmoduleSources() {}

    /** The places to try, in order: a local clone's own checkout of it, then the URL in {@code .gitmodules}. */
    static List<RepoUrl> sources(OpenCommit parent, String path, GitSettings settings) {
        RepoUrl url = parent.url();
        List<RepoUrl> sources = new ArrayList<>();
        if (url.isLocal() && Files.exists(Path.of(url.toString(), path, ".git"))) {
            sources.add(RepoUrl.parse(Path.of(url.toString(), path).toString()));
        }
        Config modules = parent.config(".gitmodules");
        modules.getSubsections("submodule").stream()
                .filter(name -> path.equals(
                        RepoPaths.normalize(Objects.toString(modules.getString("submodule", name, "path"), ""))))
                .flatMap(name -> Stream.ofNullable(modules.getString("submodule", name, "url")))
                .findFirst()
                .ifPresent(
                        declared -> sources.add(resolve(url, declared, settings).withCredentialsOf(url)));
        return sources;
    }

    private static RepoUrl resolve(RepoUrl parent, String declared, GitSettings settings) {
        if (declared.startsWith("./") || declared.startsWith("../")) {
            String text = parent.toString().replaceFirst("/\\.git$", "");
            int scheme = text.indexOf("://");
            int pathAt = parent.isLocal()
                    ? 0
                    : scheme < 0 ? text.lastIndexOf(':') + 1 : (text + "/").indexOf('/', scheme + 3);
            String path = text.substring(pathAt);
            String root = path.startsWith("/") || scheme >= 0 ? "/" : "";
            return RepoUrl.parse(text.substring(0, pathAt) + root + RepoPaths.resolve(path, declared));
        }
        RepoUrl url = RepoUrl.parse(declared);
        // Developers often declare an SSH URL where the server has only a token for the same host.
        boolean onlyHttp = url.ssh() != null
                && parent.place().scheme().startsWith("http")
                && url.place().host().equals(parent.place().host())
                && settings.credentials().keyFor(url.place()).isEmpty();
        return onlyHttp ? RepoUrl.parse(parent.place().origin() + url.place().path()) : url;
    }

    /** Keeps the cause's fault, so that a passing one is still retried. */
    static IsletException unavailable(String path, @Nullable IsletException cause) {
        if (cause == null) {
            return new IsletException(
                            CoreCode.SUBMODULE_UNAVAILABLE, "The submodule " + path + " has no URL in .gitmodules.")
                    .withHint("Add it with \"git submodule add\", or remove it with \"git rm --cached\".")
                    .inFile(path);
        }
        if (cause.is(CoreCode.CANCELLED) || cause.fault() == Fault.LIMIT) {
            return cause;
        }
        Problem problem = new Problem(
                CoreCode.SUBMODULE_UNAVAILABLE.id(),
                "The submodule " + path + " can't be fetched. If the target works without it, add \"!" + path
                        + "\" to extraFiles. " + cause.problem().message(),
                cause.problem().hint(),
                path,
                null);
        return new IsletException(problem, cause.fault(), cause);
    }
}
