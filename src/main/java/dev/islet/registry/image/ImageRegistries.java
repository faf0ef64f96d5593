package dev.islet.registry.image;

import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.net.Credential;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundHttp;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way to image registries: what a repository's jobs may pull and push, and with which login. Thread-safe. */
public final class ImageRegistries implements AutoCloseable {
    private static final Duration SILENCE = Duration.ofMinutes(2);

    private final ImageSettings settings;
    private final OutboundPolicy policy;
    private final Function<NormalizedUrl, Optional<Credential>> logins;
    private @Nullable OutboundHttp http;

    /** @param logins by an image's name as a URL */
    public ImageRegistries(
            ImageSettings settings, OutboundPolicy policy, Function<NormalizedUrl, Optional<Credential>> logins) {
        this.settings = settings;
        this.policy = policy;
        this.logins = logins;
    }

    /** Refuses what can be told before a job runs: a name that is malformed, or that the operator doesn't allow. */
    public void check(Options options, NormalizedUrl repository) {
        options.text(Option.BASE_IMAGE).map(this::parseBase).ifPresent(base -> policy.require(base.place()));
        PushTemplate.of(options).ifPresent(template -> {
            List<PushTemplate.Tag> sample = template.sample();
            if (template.isFixed()) {
                sample.forEach(tag -> requirePushAllowed(tag.image(), repository));
            }
        });
    }

    public ImageSettings settings() {
        return settings;
    }

    private ImageReference parseBase(String text) {
        return ImageReference.parse(
                text, Option.BASE_IMAGE, settings.registry().isBlank() ? ImageReference.HUB : settings.registry());
    }

    /** The base that a job names, or else the usual one. A login is used only where the operator has said so. */
    public ImageRepository base(
            Optional<String> asked, String usual, NormalizedUrl repository, BooleanSupplier cancelled) {

        ImageReference base = parseBase(asked.orElse(usual));
        boolean mayLogIn = asked.isEmpty() || settings.allows(repository, ImageSettings.Grant::privateBases, base);
        return open(base, "pull", mayLogIn, cancelled);
    }

    /** @param tags all of one image */
    public ImageRepository destination(
            List<PushTemplate.Tag> tags, NormalizedUrl repository, BooleanSupplier cancelled) {
        tags.forEach(tag -> requirePushAllowed(tag.image(), repository));
        return open(tags.get(0).image(), "pull,push", true, cancelled);
    }

    private void requirePushAllowed(ImageReference image, NormalizedUrl repository) {
        if (!settings.allows(repository, ImageSettings.Grant::pushTo, image)) {
            throw new IsletException(
                            ImageCode.PUSH_NOT_ALLOWED, "The jobs of " + repository + " may not push to " + image + ".")
                    .withHint("Ask the operator to add it to push-to in islet.images.grants.");
        }
        policy.require(image.place());
    }

    private ImageRepository open(ImageReference image, String actions, boolean mayLogIn, BooleanSupplier cancelled) {
        policy.require(image.place());
        Supplier<Optional<Credential>> login = () -> mayLogIn ? logins.apply(image.place()) : Optional.empty();
        return new ImageRepository(image, new RegistrySession(image, actions, http(), login, cancelled));
    }

    /** An image's name is judged by the whole policy. The API's paths, tokens and blobs only by their hosts. */
    private synchronized OutboundHttp http() {
        if (http == null) {
            http = new OutboundHttp(policy.withAnyPath(), SILENCE);
        }
        return http;
    }

    @Override
    public synchronized void close() {
        if (http != null) {
            http.close();
            http = null;
        }
    }
}
