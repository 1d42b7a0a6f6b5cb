package org.refrain.compressor.pacing;

import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wire.ControlFrame;
import org.refrain.node.queue.FairQueue;

/**
 * Keeps what leaves for the WAN to a rate, counted after encoding. Frames wait before the encoder, so one that is
 * dropped is never learned, and the link's own queue stays empty.
 */
public final class Pacer implements Outbound {
    /** Preamble, frame check sequence and the gap between frames, which a line's rate includes. */
    private static final int LINE_OVERHEAD_BYTES = 24;
    /** How far a late wake-up may catch up at once. */
    private static final long BURST_NS = 2 * Moment.MILLISECOND;

    /** Control frames skip the queue. They cannot book the line for longer than its own buffer would have held them. */
    private static final long MAX_DEBT_NS = 10 * Moment.SECOND;

    private static final int QUEUE_BYTES = 12 << 20;

    private final WanChannel wan;
    private final Outbound next;
    /** Made with the first limit, so that a link without one does not pay its memory. */
    private @Nullable FairQueue queue;

    private double nanosPerByte;
    private boolean started;
    /** What was sent and has yet to cross the line. Below zero, it is what may be caught up. */
    private double debtBytes;

    private long chargedNs;
    private long chargedBytes;

    /** A rate of 0 is no limit. */
    public Pacer(long bitsPerSecond, WanChannel wan, Outbound next) {
        this.wan = wan;
        this.next = next;
        setRate(bitsPerSecond);
    }

    /** Frames of any length can wait, whatever {@code maxFrameBytes} says. */
    public Pacer(long bitsPerSecond, int maxFrameBytes, WanChannel wan, Outbound next) {
        this(bitsPerSecond, wan, next);
    }

    /** Applies from the next tick, to waiting frames too. A rate of 0 is no limit. */
    public void setRate(long bitsPerSecond) {
        nanosPerByte = bitsPerSecond == 0 ? 0 : (double) Byte.SIZE * Moment.SECOND / bitsPerSecond;
        if (queue == null && bitsPerSecond > 0) {
            queue = new FairQueue(QUEUE_BYTES, () -> wan.outboundCounters().increment(Counter.DROP_PACING));
        }
        if (queue != null) {
            queue.setRate(bitsPerSecond);
        }
    }

    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        charge(nowNs);
        if (queue == null || (queue.isEmpty() && debtBytes <= 0)) {
            next.onLanFrame(frame, nowNs);
        } else {
            queue.add(frame, nowNs);
        }
    }

    @Override
    public long onTick(long nowNs) {
        charge(nowNs);
        if (queue == null) {
            return next.onTick(nowNs);
        }
        queue.setRoundTripNs(wan.roundTripNs());
        while (debtBytes <= 0) {
            Frame frame = queue.poll(nowNs);
            if (frame == null) {
                break;
            }
            next.onLanFrame(frame, nowNs);
            queue.charge(charge(nowNs));
        }
        long deadline = next.onTick(nowNs);
        return queue.isEmpty() ? deadline : Math.min(deadline, nowNs + (long) Math.ceil(debtBytes * nanosPerByte));
    }

    /** Books the line for all that was sent since the last call, control frames too, and returns those bytes. */
    private int charge(long nowNs) {
        long bytes = wan.sentBytes() + LINE_OVERHEAD_BYTES * wan.sentFrames() - chargedBytes;
        chargedBytes += bytes;
        if (nanosPerByte == 0) {
            debtBytes = 0;
        } else {
            long elapsedNs = started ? nowNs - chargedNs : BURST_NS;
            debtBytes = Math.max(debtBytes - elapsedNs / nanosPerByte, -BURST_NS / nanosPerByte) + bytes;
            debtBytes = Math.min(debtBytes, FairQueue.MAX_FRAME_BYTES + MAX_DEBT_NS / nanosPerByte);
        }
        started = true;
        chargedNs = nowNs;
        return (int) bytes;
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
        if (queue != null) {
            queue.dropAll();
        }
        next.sayGoodbye(nowNs);
    }

    @Override
    public DirectionStatus status(long nowNs) {
        wan.outboundCounters().set(Counter.QUEUED_FRAMES, queue == null ? 0 : queue.size());
        return next.status(nowNs);
    }

    @Override
    public void close() {
        next.close();
    }
}
