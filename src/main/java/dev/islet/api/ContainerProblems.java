package dev.islet.api;

import java.io.IOException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;

/** Tomcat refuses a malformed URL or header before any servlet sees it. This makes those answers problems too. */
@Component
class ContainerProblems implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
    @Override
    public void customize(TomcatServletWebServerFactory factory) {
        factory.addContextCustomizers(
                context -> context.getParent().getPipeline().addValve(new Valve()));
    }

    private static final class Valve extends ErrorReportValve {
        @Override
        protected void report(Request request, Response response, Throwable failure) {
            int status = response.getStatus();
            if (status >= 400 && response.getContentWritten() == 0 && response.setErrorReported()) {
                try {
                    ProblemResponses.write(response, status, ProblemResponses.ofStatus(status));
                } catch (IOException | IllegalStateException e) {
                    getContainer().getLogger().debug("The client can't be told", e);
                }
            }
        }
    }
}
