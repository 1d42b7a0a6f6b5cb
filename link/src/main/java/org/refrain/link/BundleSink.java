package org.refrain.link;

/** Takes each bundle that arrives: whole, at most once, and in any order. */
@FunctionalInterface
public interface BundleSink {
    /** The bytes are valid only during the call. {@code repaired} says that the bundle is late because of a loss. */
    void onBundle(long bundle, byte[] bytes, int from, int to, boolean repaired, long nowNs);
}
