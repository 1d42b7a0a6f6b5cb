package org.refrain.node.queue;

import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;

/**
 * Keeps what leaves for the WAN to a rate, counted after encoding. Frames wait before the encoder, so one that is dropped
 * is never learned, and the link's own queue stays empty. While the line is free they pass straight through.
 */
public final class PacedQueue {
    /** Preamble, frame check sequence and the gap between frames, which a line's rate includes. */
    public static final int LINE_OVERHEAD_BYTES = 24;

    private final WanChannel wan;
    private final Outlet outlet;
    private final Throttle throttle;
    private final int queueBytes;
    /** Made when the first frame has to wait, so that a link which is never full does not pay its memory. */
    private @Nullable FairQueue queue;

    /** {@code overheadBytes} is what the line takes for each frame beside its bytes. */
    public PacedQueue(WanChannel wan, int overheadBytes, int queueBytes, Outlet outlet) {
        this.queueBytes = queueBytes;
        this.wan = wan;
        this.outlet = outlet;
        throttle = new Throttle(wan, overheadBytes);
    }

    public void add(Frame frame, long nowNs) {
        throttle.setRate(outlet.bitsPerSecond(nowNs));
        throttle.charge(nowNs);
        sendRepairs(nowNs);
        if (size() == 0 && throttle.isFree() && outlet.isReady()) {
            outlet.send(frame, false, nowNs);
            return;
        }
        if (queue == null) {
            queue = new FairQueue(queueBytes, () -> wan.outboundCounters().increment(Counter.DROP_PACING));
        }
        queue.add(frame, nowNs);
    }

    /** Sends all that the line has time for, and returns when it has time for more. */
    public long onTick(long nowNs) {
        long bitsPerSecond = outlet.bitsPerSecond(nowNs);
        throttle.setRate(bitsPerSecond);
        throttle.charge(nowNs);
        sendRepairs(nowNs);
        if (queue != null) {
            queue.setRate(bitsPerSecond);
            queue.setRoundTripNs(wan.roundTripNs() + outlet.holdUpNs(nowNs));
            drain(queue, nowNs);
        }
        if (size() > 0) {
            outlet.onHeldBack(nowNs);
        }
        boolean backlog = size() > 0 && outlet.isReady();
        outlet.pause(backlog, nowNs);
        throttle.charge(nowNs);
        return backlog || outlet.hasRepairs() ? Math.max(nowNs, throttle.freeAtNs()) : Half.NEVER;
    }

    /** In frames. */
    public int size() {
        return queue == null ? 0 : queue.size();
    }

    public void dropAll() {
        if (queue != null) {
            queue.dropAll();
        }
    }

    private void sendRepairs(long nowNs) {
        while (throttle.isFree() && outlet.hasRepairs()) {
            outlet.sendRepair(nowNs);
            throttle.charge(nowNs);
        }
    }

    private void drain(FairQueue waiting, long nowNs) {
        while (throttle.isFree() && outlet.isReady()) {
            Frame frame = waiting.poll(nowNs);
            if (frame == null) {
                return;
            }
            int cost = outlet.send(frame, !waiting.isEmpty(), nowNs);
            int sent = throttle.charge(nowNs);
            waiting.charge(cost == Outlet.AS_SENT ? sent : cost);
            sendRepairs(nowNs);
        }
    }
}
