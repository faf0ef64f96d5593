/** Signing in to the portal, by token or OIDC, and the tokens of its forms. */
@NullMarked
package dev.islet.portal.signin;

import org.jspecify.annotations.NullMarked;
