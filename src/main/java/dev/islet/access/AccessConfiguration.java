package dev.islet.access;

import dev.islet.store.SharedKeys;
import jakarta.servlet.DispatcherType;
import java.net.InetAddress;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** The guards in front of the API. The portal has a chain of its own for every other path. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({AccessSettings.class, OutboundSettings.class})
class AccessConfiguration implements WebMvcConfigurer {
    @Bean
    AccessControl access(AccessSettings settings, OutboundSettings outbound, Environment environment) {
        InetAddress address = Binder.get(environment)
                .bind("server.address", InetAddress.class)
                .orElse(null);
        return new AccessControl(settings, address, outbound.outbound().repositories());
    }

    @Bean
    SignedUrls signedUrls(SharedKeys keys, AccessSettings settings, Clock clock) {
        return new SignedUrls(keys, settings.signedUrlTime(), clock);
    }

    @Bean
    FilterRegistrationBean<BrowserGuard> browserGuard(AccessControl access, FilterRefusals refusals) {
        FilterRegistrationBean<BrowserGuard> guard = new FilterRegistrationBean<>(new BrowserGuard(refusals));
        guard.setEnabled(!access.isShared());
        guard.setOrder(Ordered.HIGHEST_PRECEDENCE + 10);
        return guard;
    }

    @Bean
    FilterRegistrationBean<ScriptGuard> scriptGuard(AccessControl access, FilterRefusals refusals) {
        FilterRegistrationBean<ScriptGuard> guard = new FilterRegistrationBean<>(new ScriptGuard(refusals));
        guard.setEnabled(!access.isShared());
        guard.setOrder(Ordered.HIGHEST_PRECEDENCE + 9);
        return guard;
    }

    @Bean
    WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> connectionNoter() {
        return tomcat -> tomcat.addEngineValves(ScriptGuard.connectionNoter());
    }

    @Bean
    @Order(1)
    SecurityFilterChain apiChain(
            HttpSecurity http,
            AccessControl access,
            SignedUrls signedUrls,
            BrowserSessions sessions,
            FilterRefusals refusals) {
        // No CSRF token is needed: a cookie is honoured only for requests that change nothing.
        return http.securityMatcher(RouteKinds::isApi)
                .csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(AbstractHttpConfigurer::disable)
                .securityContext(
                        context -> context.securityContextRepository(new RequestAttributeSecurityContextRepository()))
                .addFilterBefore(
                        new CallerFilter(access, signedUrls, sessions, refusals), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(
                        requests -> requests.dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR)
                                .permitAll()
                                .requestMatchers(RouteKinds::isPush, RouteKinds::isHealth)
                                .permitAll()
                                .anyRequest()
                                .authenticated())
                .exceptionHandling(failures -> failures.authenticationEntryPoint((request, response, cause) ->
                        refusals.send(request, response, CurrentCaller.unauthenticated())))
                .build();
    }

    @Override
    public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
        resolvers.add(new HandlerMethodArgumentResolver() {
            @Override
            public boolean supportsParameter(MethodParameter parameter) {
                return parameter.getParameterType() == Caller.class;
            }

            @Override
            public Caller resolveArgument(
                    MethodParameter parameter,
                    @Nullable ModelAndViewContainer model,
                    NativeWebRequest request,
                    @Nullable WebDataBinderFactory binders) {
                return CurrentCaller.current();
            }
        });
    }
}
