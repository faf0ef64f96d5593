package dev.islet.net;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The operator's secrets, each for the URLs of one pattern. The first that matches is used. */
public record CredentialStore(List<Rule<Credential>> tokens, List<Rule<SshKey>> keys) {
    public static final CredentialStore NONE = new CredentialStore(List.of(), List.of());

    private static final String BITBUCKET_CLOUD = "bitbucket.org";

    public record Rule<T>(UrlPattern urls, T secret) {}

    public Optional<Credential> tokenFor(NormalizedUrl place) {
        return first(tokens, place)
                .map(found -> place.host().equals(BITBUCKET_CLOUD) ? found.forBitbucketCloud() : found);
    }

    public Optional<SshKey> keyFor(NormalizedUrl place) {
        return first(keys, place);
    }

    public SecretMask secretMask() {
        return new SecretMask(tokens.stream()
                .flatMap(rule -> Stream.of(rule.secret(), rule.secret().forBitbucketCloud()))
                .flatMap(credential -> credential.secrets().stream())
                .distinct()
                .toList());
    }

    private static <T> Optional<T> first(List<Rule<T>> rules, NormalizedUrl place) {
        return rules.stream()
                .filter(rule -> rule.urls().matches(place))
                .map(Rule::secret)
                .findFirst();
    }
}
