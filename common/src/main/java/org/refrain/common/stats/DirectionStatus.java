package org.refrain.common.stats;

/**
 * A snapshot of one direction of the link.
 *
 * @param detail what is known beyond the state's advice, such as the peer's address or its differing value; may be empty
 */
public record DirectionStatus(PeerState state, String detail, Counters counters) {}
