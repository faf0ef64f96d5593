package dev.islet.portal;

import dev.islet.access.AccessControl;
import dev.islet.access.BrowserSessions;
import dev.islet.access.CurrentCaller;
import dev.islet.portal.signin.FormTokens;
import dev.islet.portal.signin.OidcSettings;
import dev.islet.portal.signin.OidcSignIn;
import dev.islet.portal.signin.SignInController;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.CacheControl;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextHolderFilter;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** The guards in front of every path that the API's own chain leaves. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(OidcSettings.class)
class PortalConfiguration implements WebMvcConfigurer {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    @Bean
    @Order(2)
    SecurityFilterChain portalChain(
            HttpSecurity http,
            AccessControl access,
            BrowserSessions sessions,
            OidcSettings oidc,
            OidcSignIn oidcSignIn,
            ErrorPages errors) {
        http.csrf(csrf -> csrf.csrfTokenRepository(new FormTokens(sessions))
                        .ignoringRequestMatchers(PortalConfiguration::signsInOrOutFromOwnPage))
                .headers(headers -> headers.contentSecurityPolicy(csp -> csp.policyDirectives(POLICY))
                        .referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN)))
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(AbstractHttpConfigurer::disable)
                .securityContext(
                        context -> context.securityContextRepository(new RequestAttributeSecurityContextRepository()))
                .exceptionHandling(failures -> failures.authenticationEntryPoint(
                                (request, response, cause) -> askToSignIn(request, response))
                        .accessDeniedHandler((request, response, cause) -> {
                            if (access.isShared()
                                    && isFromOwnPage(request)
                                    && sessions.caller(request).isEmpty()) {
                                askToSignIn(request, response);
                            } else {
                                errors.formExpired(request, response);
                            }
                        }));
        if (access.isShared()) {
            http.addFilterAfter(signedIn(sessions), SecurityContextHolderFilter.class)
                    // An asynchronous dispatch only delivers the page of a request that was let in.
                    .authorizeHttpRequests(
                            requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR, DispatcherType.ASYNC)
                                    .permitAll()
                                    .requestMatchers(SignInController.PATH, "/sign-out", "/assets/*", "/openapi.yaml")
                                    .permitAll()
                                    .anyRequest()
                                    .authenticated());
        }
        if (oidc.isSet()) {
            http.oauth2Login(oidcSignIn::configure);
        }
        return http.build();
    }

    /** A form's token depends on the session, which another tab may have begun or ended since. */
    private static boolean signsInOrOutFromOwnPage(HttpServletRequest request) {
        return Set.of(SignInController.PATH, "/sign-out").contains(request.getServletPath()) && isFromOwnPage(request);
    }

    /** Browsers send the first header only over HTTPS and to this machine. No page can forge either. */
    private static boolean isFromOwnPage(HttpServletRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        return site != null
                ? site.equals("same-origin")
                : (request.getScheme() + "://" + request.getHeader("Host"))
                        .equalsIgnoreCase(request.getHeader("Origin"));
    }

    private static Filter signedIn(BrowserSessions sessions) {
        return (request, response, chain) -> {
            if (request.getDispatcherType() == DispatcherType.REQUEST) {
                sessions.caller((HttpServletRequest) request)
                        .ifPresent(caller -> SecurityContextHolder.setContext(CurrentCaller.contextOf(caller)));
            }
            chain.doFilter(request, response);
        };
    }

    private static void askToSignIn(HttpServletRequest request, HttpServletResponse response) {
        String wanted =
                request.getRequestURI() + (request.getQueryString() == null ? "" : "?" + request.getQueryString());
        boolean worthReturning = request.getMethod().equals("GET") && !wanted.equals("/");
        PageRenderer.redirect(response, PortalLinks.of(SignInController.PATH, "next", worthReturning ? wanted : null));
    }

    /** Pages name their assets with a hash of the content. */
    @Override
    public void addResourceHandlers(ResourceHandlerRegistry registry) {
        registry.addResourceHandler("/assets/*")
                .addResourceLocations("classpath:/portal/")
                .setUseLastModified(false)
                .setCacheControl(CacheControl.maxAge(Duration.ofDays(365)).immutable());
    }

    /** In this list, it also sees what the API's filters refuse. */
    @Override
    public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
        resolvers.add(0, new FailedDownloads());
    }
}
