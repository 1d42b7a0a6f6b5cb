package org.refrain.link.secure;

/**
 * Where a channel's output goes. The channel reuses the arrays afterwards.
 *
 * @param <A> an address on the network, which the channel keeps and never looks into
 */
public interface ChannelOwner<A> {
    void transmit(byte[] datagram, int length, A to);

    /** A payload from the peer: authentic, and never seen before. The owner may send from here. */
    void deliver(byte[] payload, int length);
}
