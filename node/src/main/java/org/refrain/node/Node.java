package org.refrain.node;

import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.PlainInbound;
import org.refrain.common.link.PlainOutbound;
import org.refrain.common.link.Station;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.ControlFrame;
import org.refrain.compressor.Compressor;
import org.refrain.compressor.pacing.Pacer;
import org.refrain.decompressor.Decompressor;
import org.refrain.link.rate.WanRate;
import org.refrain.link.wire.Datagram;
import org.refrain.node.queue.PacedQueue;

/**
 * One box without its ports, for one peer. It does no I/O and reads no clock: the caller brings frames and the time, from
 * one thread.
 */
public final class Node implements AutoCloseable {
    private final int etherType;
    private final boolean tunnel;
    private final WanChannel wan;
    private final WanRate rate;
    private final LinkKeeper keeper;
    private final @Nullable Compressor compressor;
    private final PacedQueue queue;
    private final Station station;

    public Node(NodeSettings settings, Surroundings around) {
        etherType = settings.link().etherType();
        tunnel = settings.tunnel() != null;
        wan = new WanChannel(
                settings.link(),
                around.random(),
                around.wan(),
                settings.protocol() > 1 ? Bundles.CAPABILITY | Bundles.QUICK_NAMES : 0);
        if (tunnel) {
            wan.keepUntagged();
        }
        Role role = settings.link().role();
        compressor = role.compresses()
                ? new Compressor(
                        settings.encoding(), around.outboundDictionary().get(), wan, around.background())
                : null;
        Decompressor decompressor = role.decompresses()
                ? new Decompressor(around.inboundDictionary().get(), wan, around.lan(), settings.bufferBytes() / 2)
                : null;
        Outbound outbound = compressor == null ? new PlainOutbound(wan) : compressor;
        rate = new WanRate(settings.bitsPerSecond());
        keeper = new LinkKeeper(new Halves(settings, around, wan, outbound, compressor, decompressor, rate));
        queue = new PacedQueue(wan, settings.lineOverheadBytes(), settings.bufferBytes() / 2, keeper);
        station = new Station(
                wan,
                new Pacer(wan, outbound, queue),
                decompressor == null ? new PlainInbound(wan, around.lan()) : decompressor);
    }

    /** The frame may not leave before the next tick, which lets it share a datagram with the rest of its batch. */
    public void onLanFrame(Frame frame, long nowNs) {
        station.onLanFrame(frame, nowNs);
    }

    public void onWanFrame(Frame frame, long nowNs) {
        onWanFrame(frame, nowNs, nowNs);
    }

    /** For a frame that may have waited since {@code arrivalNs}. The peer must not take that wait for a full line. */
    public void onWanFrame(Frame frame, long arrivalNs, long nowNs) {
        keeper.pause(true, nowNs);
        int typeOffset = Ethernet.typeOffset(frame);
        boolean ours = typeOffset >= 0 && Bytes.u16(frame.bytes(), typeOffset) == etherType;
        LinkEnd end = keeper.end();
        if (ours && isDatagram(frame, typeOffset)) {
            onDatagram(end, frame, typeOffset, arrivalNs, nowNs);
        } else if (ours && Ethernet.destination(frame) == ControlFrame.DESTINATION) {
            onControlFrame(frame, nowNs);
        } else {
            if (end != null && !ours) {
                end.onPlainFrame(frame, nowNs);
            }
            station.onWanFrame(frame, nowNs);
        }
    }

    /** Call it after each batch of frames, and again by the time that it returns. */
    public long onTick(long nowNs) {
        keeper.refresh(nowNs);
        boolean wasAlive = wan.isLinkAlive();
        long nextNs = Math.min(station.onTick(nowNs), keeper.onTick(nowNs));
        // The queue and the sessions went by a link that has just fallen silent.
        return wasAlive && !wan.isLinkAlive() ? Math.min(nextNs, station.onTick(nowNs)) : nextNs;
    }

    /** Takes the {@link Frame#receipt} of a WAN frame that never left. Never call it from inside a sink. */
    public void onSendRefused(long receipt) {
        LinkEnd end = keeper.end();
        if (receipt != FrameCarrier.RECEIPT) {
            station.onSendRefused(receipt);
        } else if (end != null) {
            end.onDatagramRefused();
        }
    }

    /** Says that the WAN port is down, which a quiet link would take minutes to notice. */
    public void onWanDown(long nowNs) {
        LinkEnd end = keeper.end();
        if (end != null) {
            end.link().onPeerDoubted(nowNs);
        }
    }

    /** Takes how long the frames now being read have waited, so that effort drops before frames do. */
    public void onBacklog(long lagNs, long nowNs) {
        station.onBacklog(lagNs, nowNs);
    }

    /** Says that the thread has lately had no time to spare. Unless frames wait for the line, speed then beats savings. */
    public void onSaturated(long nowNs) {
        if (compressor != null && queue.size() == 0) {
            compressor.onSaturated(nowNs);
        }
    }

    /** Applies from the next tick, to waiting frames too. The rate is as in {@link NodeSettings}. */
    public void setRate(long bitsPerSecond) {
        rate.set(bitsPerSecond);
    }

    /** Empties the dictionaries of both directions, at both ends. */
    public void reset(long nowNs) {
        keeper.pause(false, nowNs);
        station.reset(nowNs);
        keeper.refresh(nowNs);
    }

    public void sayGoodbye(long nowNs) {
        keeper.pause(false, nowNs);
        station.sayGoodbye(nowNs);
        keeper.refresh(nowNs);
    }

    public DirectionStatus outboundStatus(long nowNs) {
        keeper.report(nowNs);
        LinkEnd end = keeper.end();
        return withProtocol(station.outboundStatus(nowNs), end != null && end.isSending());
    }

    public DirectionStatus inboundStatus(long nowNs) {
        keeper.report(nowNs);
        LinkEnd end = keeper.end();
        return withProtocol(station.inboundStatus(nowNs), end != null && end.isReceiving());
    }

    /** Closes the dictionaries too. */
    @Override
    public void close() {
        station.close();
    }

    /** A later protocol's control frames would have a later version too, and are told by their address. */
    private boolean isDatagram(Frame frame, int typeOffset) {
        return Datagram.hasOurVersion(frame.bytes(), typeOffset + 2, frame.length())
                && (tunnel || Ethernet.destination(frame) != ControlFrame.DESTINATION);
    }

    private void onDatagram(@Nullable LinkEnd end, Frame frame, int typeOffset, long arrivalNs, long nowNs) {
        if (end == null) {
            wan.inboundCounters().increment(Counter.DROP_STALE);
            return;
        }
        end.onDatagram(frame, typeOffset, arrivalNs, nowNs);
        for (Frame inner = end.takeControlFrame(); inner != null; inner = end.takeControlFrame()) {
            if (inner.length() >= Ethernet.HEADER_BYTES && Ethernet.destination(inner) == ControlFrame.DESTINATION) {
                onControlFrame(inner, nowNs);
            }
        }
    }

    private void onControlFrame(Frame frame, long nowNs) {
        keeper.refresh(nowNs);
        station.onWanFrame(frame, nowNs);
        keeper.afterControlFrame(nowNs);
    }

    private static DirectionStatus withProtocol(DirectionStatus status, boolean linked) {
        int protocol = linked ? 2 : 1;
        status.counters().set(Counter.PROTOCOL, status.state() == PeerState.UP ? protocol : 0);
        return status;
    }
}
