package org.refrain.common.bundle;

/**
 * A session that may use protocol 2. Its two random values, one from each end, seed the link's secrets.
 *
 * @param challenge the one that the session's reset quoted
 * @param capabilities those of that reset
 */
public record Agreement(long session, long challenge, int capabilities) {
    public boolean hasQuickNames() {
        return (capabilities & Bundles.QUICK_NAMES) != 0;
    }
}
