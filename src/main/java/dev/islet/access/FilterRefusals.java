package dev.islet.access;

import dev.islet.problem.IsletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerExceptionResolver;

/** Answers a request that never reaches a controller, just as if one had thrown. */
@Component
record FilterRefusals(@Qualifier("handlerExceptionResolver") ObjectProvider<HandlerExceptionResolver> resolver) {
    void send(HttpServletRequest request, HttpServletResponse response, IsletException reason) {
        if (reason.is(AccessCode.UNAUTHENTICATED)) {
            response.setHeader("WWW-Authenticate", "Bearer realm=\"Islet\"");
        }
        if (resolver.getObject().resolveException(request, response, null, reason) == null) {
            throw reason;
        }
    }
}
