package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.git.RepoUrl;
import org.jspecify.annotations.Nullable;

/**
 * What every page needs.
 *
 * @param caller null before sign-in
 * @param once new for each page, so that a form which is sent twice acts once
 * @param assets a hash of the style sheet, script and icon
 */
public record PageFrame(@Nullable Caller caller, boolean shared, String csrfToken, String once, String assets) {
    public boolean mayEver(Permission permission) {
        return caller != null && caller.mayEver(permission);
    }

    public boolean maySubmit(RepoUrl url) {
        return caller != null && caller.may(Permission.SUBMIT, url);
    }

    public String asset(String name) {
        return PortalLinks.of("/assets/" + name, "v", assets);
    }
}
