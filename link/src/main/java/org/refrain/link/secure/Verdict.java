package org.refrain.link.secure;

/** What became of a datagram. Only an accepted one is ever answered. */
public enum Verdict {
    ACCEPTED,
    /** Not a datagram of this version, or not one that this end takes. */
    MALFORMED,
    /** A handshake that was made with another key. */
    UNKNOWN_KEY,
    /** Forged, or damaged on its way. */
    UNAUTHENTIC,
    /** A replay, a datagram of a session that is over, or a handshake too soon after the last. */
    STALE
}
