package org.refrain.node;

import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Limits;
import org.refrain.common.settings.LinkSettings;
import org.refrain.link.LinkParts;
import org.refrain.link.rate.WanRate;
import org.refrain.node.queue.PacedQueue;

/**
 * All that a node is told.
 *
 * @param bitsPerSecond the rate to pace to, 0 for none, or {@link WanRate#AUTO}
 * @param protocol the latest to offer the peer: 1 or 2
 * @param repair whether protocol 2 repairs what the WAN loses
 * @param tunnel null on Ethernet
 * @param bufferBytes the limit of each of the link's four buffers: for repair, for joining bundles, for those that
 *     lack a payload, and for keeping flows in order. The fair queue and protocol 1's held frames get half as much.
 */
public record NodeSettings(
        LinkSettings link,
        Encoding encoding,
        long bitsPerSecond,
        int protocol,
        boolean repair,
        @Nullable Tunnel tunnel,
        int bufferBytes) {
    public static final int LATEST_PROTOCOL = 2;

    /**
     * A WAN that leads to the peer and nowhere else. The node then fails closed: every frame that it sends has Refrain's
     * EtherType and no VLAN tag, and it does not look at the addresses of datagrams.
     *
     * @param maxDatagramBytes the most that may follow the EtherType; the path's own limit is found by trying
     * @param overheadBytes what the tunnel adds to those on the wire, with its Ethernet, IP and UDP headers
     */
    public record Tunnel(int maxDatagramBytes, int overheadBytes) {}

    public NodeSettings {
        Limits.require("--protocol", protocol, tunnel == null ? 1 : LATEST_PROTOCOL, LATEST_PROTOCOL);
    }

    /** With the buffers of a daemon that has one peer. */
    public NodeSettings(
            LinkSettings link,
            Encoding encoding,
            long bitsPerSecond,
            int protocol,
            boolean repair,
            @Nullable Tunnel tunnel) {
        this(link, encoding, bitsPerSecond, protocol, repair, tunnel, LinkParts.FULL_BUFFER_BYTES);
    }

    /** The defaults, on Ethernet. */
    public NodeSettings(LinkSettings link, Encoding encoding, long bitsPerSecond) {
        this(link, encoding, bitsPerSecond, LATEST_PROTOCOL, true, null);
    }

    public NodeSettings withProtocol(int other) {
        return new NodeSettings(link, encoding, bitsPerSecond, other, repair, tunnel, bufferBytes);
    }

    public NodeSettings withRepair(boolean other) {
        return new NodeSettings(link, encoding, bitsPerSecond, protocol, other, tunnel, bufferBytes);
    }

    public NodeSettings through(Tunnel other) {
        return new NodeSettings(link, encoding, bitsPerSecond, protocol, repair, other, bufferBytes);
    }

    public NodeSettings withBuffers(int bytes) {
        return new NodeSettings(link, encoding, bitsPerSecond, protocol, repair, tunnel, bytes);
    }

    /** What the line takes for each frame beside its bytes. */
    int lineOverheadBytes() {
        return PacedQueue.LINE_OVERHEAD_BYTES + (tunnel == null ? 0 : tunnel.overheadBytes() - Ethernet.HEADER_BYTES);
    }
}
