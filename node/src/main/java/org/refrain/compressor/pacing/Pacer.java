package org.refrain.compressor.pacing;

import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wire.ControlFrame;
import org.refrain.link.LinkParts;
import org.refrain.node.queue.Outlet;
import org.refrain.node.queue.PacedQueue;

/** An outbound half behind a queue that keeps what leaves for the WAN to a rate, counted after encoding. */
public final class Pacer implements Outbound {
    private final WanChannel wan;
    private final Outbound next;
    private final PacedQueue queue;

    /** A rate of 0 is no limit. Frames of any length can wait, whatever {@code maxFrameBytes} says. */
    public Pacer(long bitsPerSecond, int maxFrameBytes, WanChannel wan, Outbound next) {
        this(
                wan,
                next,
                new PacedQueue(wan, PacedQueue.LINE_OVERHEAD_BYTES, LinkParts.FULL_BUFFER_BYTES / 2, new Outlet() {
                    @Override
                    public long bitsPerSecond(long nowNs) {
                        return bitsPerSecond;
                    }

                    @Override
                    public int send(Frame frame, boolean backlog, long nowNs) {
                        next.onLanFrame(frame, nowNs);
                        return AS_SENT;
                    }
                }));
    }

    /** The queue's outlet decides which frames reach {@code next}. */
    @Internal
    public Pacer(WanChannel wan, Outbound next, PacedQueue queue) {
        this.wan = wan;
        this.next = next;
        this.queue = queue;
    }

    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        queue.add(frame, nowNs);
    }

    @Override
    public long onTick(long nowNs) {
        return Math.min(queue.onTick(nowNs), next.onTick(nowNs));
    }

    @Override
    public void onControl(ControlFrame control, long nowNs) {
        next.onControl(control, nowNs);
    }

    @Override
    public void onSendRefused(long receipt) {
        next.onSendRefused(receipt);
    }

    @Override
    public void onBacklog(long lagNs, long nowNs) {
        next.onBacklog(lagNs, nowNs);
    }

    @Override
    public void reset(long nowNs) {
        next.reset(nowNs);
    }

    @Override
    public void sayGoodbye(long nowNs) {
        queue.dropAll();
        next.sayGoodbye(nowNs);
    }

    @Override
    public DirectionStatus status(long nowNs) {
        wan.outboundCounters().set(Counter.QUEUED_FRAMES, queue.size());
        return next.status(nowNs);
    }

    @Override
    public void close() {
        next.close();
    }
}
