package org.refrain.common.bundle;

/**
 * A session that may use protocol 2. Its two random values, one from each end, seed the link's secrets.
 *
 * @param challenge the one that the session's reset quoted
 */
public record Agreement(long session, long challenge) {}
