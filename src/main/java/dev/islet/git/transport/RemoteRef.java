package dev.islet.git.transport;

import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;

/**
 * A name in a repository.
 *
 * @param peeled what an annotated tag points to; otherwise the id itself
 * @param target the branch that {@code HEAD} stands for; otherwise the name itself
 */
public record RemoteRef(String name, ObjectId id, ObjectId peeled, String target) {
    static RemoteRef of(Ref ref) {
        ObjectId id = ref.getObjectId();
        return new RemoteRef(
                ref.getName(),
                id,
                Objects.requireNonNullElse(ref.getPeeledObjectId(), id),
                ref.getTarget().getName());
    }

    static boolean matches(Ref ref, List<String> prefixes) {
        return ref.getObjectId() != null && prefixes.stream().anyMatch(ref.getName()::startsWith);
    }
}
