package org.refrain.node;

import org.refrain.common.frame.Frame;
import org.refrain.common.link.Inbound;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.PlainInbound;
import org.refrain.common.link.PlainOutbound;
import org.refrain.common.link.Station;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.compressor.Compressor;
import org.refrain.compressor.pacing.Pacer;
import org.refrain.decompressor.Decompressor;

/**
 * One box without its ports, for one peer. It does no I/O and reads no clock: the caller brings frames and the time, from
 * one thread.
 */
public final class Node implements AutoCloseable {
    private final Station station;
    private final Pacer pacer;

    public Node(NodeSettings settings, Surroundings around) {
        WanChannel wan = new WanChannel(settings.link(), around.random(), around.wan());
        Role role = settings.link().role();
        Outbound outbound = role.compresses()
                ? new Compressor(
                        settings.encoding(), around.outboundDictionary().get(), wan, around.background())
                : new PlainOutbound(wan);
        Inbound inbound = role.decompresses()
                ? new Decompressor(around.inboundDictionary().get(), wan, around.lan())
                : new PlainInbound(wan, around.lan());
        pacer = new Pacer(settings.bitsPerSecond(), wan, outbound);
        station = new Station(wan, pacer, inbound);
    }

    public void onLanFrame(Frame frame, long nowNs) {
        station.onLanFrame(frame, nowNs);
    }

    public void onWanFrame(Frame frame, long nowNs) {
        station.onWanFrame(frame, nowNs);
    }

    /** Call it after each batch of frames, and again by the time that it returns. */
    public long onTick(long nowNs) {
        return station.onTick(nowNs);
    }

    /** Takes the {@link Frame#receipt} of a WAN frame that never left. Never call it from inside a sink. */
    public void onSendRefused(long receipt) {
        station.onSendRefused(receipt);
    }

    /** Takes how long the frames now being read have waited, so that effort drops before frames do. */
    public void onBacklog(long lagNs, long nowNs) {
        station.onBacklog(lagNs, nowNs);
    }

    /** Applies from the next tick, to waiting frames too. A rate of 0 is no limit. */
    public void setRate(long bitsPerSecond) {
        pacer.setRate(bitsPerSecond);
    }

    /** Empties the dictionaries of both directions, at both ends. */
    public void reset(long nowNs) {
        station.reset(nowNs);
    }

    public void sayGoodbye(long nowNs) {
        station.sayGoodbye(nowNs);
    }

    public DirectionStatus outboundStatus(long nowNs) {
        return station.outboundStatus(nowNs);
    }

    public DirectionStatus inboundStatus(long nowNs) {
        return station.inboundStatus(nowNs);
    }

    /** Closes the dictionaries too. */
    @Override
    public void close() {
        station.close();
    }
}
