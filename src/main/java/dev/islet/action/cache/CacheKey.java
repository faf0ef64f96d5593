package dev.islet.action.cache;

/**
 * An entry's name.
 *
 * @param shared whether other nodes of a cluster use the entry too
 */
public record CacheKey(String name, boolean shared) {}
