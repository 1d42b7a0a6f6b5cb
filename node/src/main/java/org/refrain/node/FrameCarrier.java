package org.refrain.node;

import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.wan.WanMeter;
import org.refrain.link.Carrier;

/** Puts each datagram in a frame of our EtherType, under its lane's tags. */
final class FrameCarrier implements Carrier {
    /** Longer datagrams gain nothing, and each that is lost costs more. */
    static final int MAX_DATAGRAM_BYTES = 9000;

    /** Tells a refused datagram from a frame of protocol 1, whose receipt is a place in the dictionary. */
    static final long RECEIPT = Long.MAX_VALUE;

    private final WanMeter wan;
    private final Lanes lanes;
    private final int etherType;
    private final int maxBytes;
    private final int lineOverheadBytes;
    private final NodeSettings.@Nullable Tunnel tunnel;
    private final Frame frame;

    FrameCarrier(NodeSettings settings, WanMeter wan, Lanes lanes, long ownAddress, long peerAddress) {
        this.wan = wan;
        this.lanes = lanes;
        etherType = settings.link().etherType();
        tunnel = settings.tunnel();
        lineOverheadBytes = settings.lineOverheadBytes();
        maxBytes = Math.min(MAX_DATAGRAM_BYTES, tunnel == null ? settings.link().mtu() : tunnel.maxDatagramBytes());
        frame = new Frame(Ethernet.HEADER_BYTES + Long.BYTES + maxBytes);
        Ethernet.putAddresses(frame.bytes(), peerAddress, ownAddress);
    }

    @Override
    public int send(byte[] datagram, int length, int lane) {
        int typeOffset = Tags.write(lanes.tags(lane), frame.bytes(), Ethernet.ADDRESSES_BYTES);
        Bytes.put16(frame.bytes(), typeOffset, etherType);
        System.arraycopy(datagram, 0, frame.bytes(), typeOffset + 2, length);
        frame.setLength(typeOffset + 2 + length).setReceipt(RECEIPT);
        wan.transmit(frame);
        return wireBytes(frame);
    }

    @Override
    public long lineBytes() {
        return wan.sentBytes() + lineOverheadBytes * wan.sentFrames();
    }

    int wireBytes(Frame datagram) {
        return tunnel == null ? datagram.length() : datagram.length() - Ethernet.HEADER_BYTES + tunnel.overheadBytes();
    }

    /** Enough even if a switch takes the tags off. */
    @Override
    public int minDatagramBytes() {
        return tunnel == null ? Ethernet.MIN_FRAME_BYTES - Ethernet.HEADER_BYTES : 0;
    }

    @Override
    public int maxDatagramBytes() {
        return maxBytes;
    }

    /** The path's size is tried in the control lane, so no frame may be longer than one there. */
    @Override
    public int laneBytes(int lane) {
        long tags = lanes.tags(lane);
        return Tags.length(tags) - Math.min(freeBytes(tags), freeBytes(lanes.tags(CONTROL_LANE)));
    }

    /** Only an outer 802.1Q tag is free of the MTU. */
    private static int freeBytes(long tags) {
        return tags >>> 16 == 0x8100 || tags >>> 48 == 0x8100 ? Ethernet.TAG_BYTES : 0;
    }
}
