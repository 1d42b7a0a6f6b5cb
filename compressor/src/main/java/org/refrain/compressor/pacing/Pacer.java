package org.refrain.compressor.pacing;

import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wire.ControlFrame;

/**
 * Keeps what leaves for the WAN to a rate, counted after encoding. Frames wait before the encoder, so one that is
 * dropped is never learned, and the link's own queue stays empty.
 */
public final class Pacer implements Outbound {
    /** Preamble, frame check sequence and the gap between frames, which a line's rate includes. */
    private static final int LINE_OVERHEAD_BYTES = 24;
    /** How far a late wake-up may catch up at once. */
    private static final long BURST_NS = 2 * Moment.MILLISECOND;

    /** What skips the queue cannot book the line for longer than the link's own buffer would have held it. */
    private static final long MAX_DEBT_NS = 10 * Moment.SECOND;

    private final double nanosPerByte;
    private final WanChannel wan;
    private final Outbound next;
    private final FairQueue queue;
    private boolean started;
    private long lineFreeNs;
    private long chargedBytes;

    public Pacer(long bitsPerSecond, int maxFrameBytes, WanChannel wan, Outbound next) {
        nanosPerByte = (double) Byte.SIZE * Moment.SECOND / bitsPerSecond;
        this.wan = wan;
        this.next = next;
        queue = new FairQueue(maxFrameBytes, (long) (maxFrameBytes * nanosPerByte), wan);
    }

    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        charge(nowNs);
        // A frame too long for the queue means that the MTU was raised after the start. It is billed, but cannot wait.
        if ((queue.isEmpty() && nowNs - lineFreeNs >= 0) || !queue.fits(frame)) {
            next.onLanFrame(frame, nowNs);
        } else {
            queue.add(frame, nowNs);
        }
    }

    @Override
    public long onTick(long nowNs) {
        charge(nowNs);
        while (nowNs - lineFreeNs >= 0) {
            Frame frame = queue.poll(nowNs);
            if (frame == null) {
                break;
            }
            next.onLanFrame(frame, nowNs);
            queue.charge(charge(nowNs));
        }
        long deadline = next.onTick(nowNs);
        return queue.isEmpty() ? deadline : Math.min(deadline, lineFreeNs);
    }

    /** Books the line for all that was sent since the last call, control frames too, and returns those bytes. */
    private int charge(long nowNs) {
        if (!started || nowNs - lineFreeNs > BURST_NS) {
            started = true;
            lineFreeNs = nowNs - BURST_NS;
        }
        long bytes = wan.sentBytes() + LINE_OVERHEAD_BYTES * wan.sentFrames() - chargedBytes;
        chargedBytes += bytes;
        lineFreeNs = Math.min(lineFreeNs + (long) (bytes * nanosPerByte), nowNs + MAX_DEBT_NS);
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
