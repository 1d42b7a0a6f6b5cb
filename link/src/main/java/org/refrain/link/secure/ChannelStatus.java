package org.refrain.link.secure;

import org.jspecify.annotations.Nullable;

/**
 * A snapshot of a channel.
 *
 * @param peer where the peer was last heard from; null if it never was
 * @param handshakeAgeNs the time since the last handshake, if there was one
 * @param twin where a second initiator has lately used the same key from; only a responder knows
 */
public record ChannelStatus<A>(
        State state,
        @Nullable A peer,
        long handshakes,
        long handshakeAgeNs,
        @Nullable A twin) {
    public enum State {
        /** No handshake has succeeded yet. */
        WAITING,
        UP,
        /** The peer said goodbye, or has stopped answering. */
        LOST,
        /** The responder turns this initiator away, because another one has the same key. */
        KEY_IN_USE
    }
}
