package org.refrain.appliance.port;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.refrain.appliance.linux.Device;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.OffloadRepair;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** The frames that arrive on a port, in order, as a wire would have carried them. */
public final class Receiver implements AutoCloseable {
    /** One port's turn, after which the other is served. */
    private static final int BATCH_FRAMES = 64;

    private final Capture capture;
    private final OffloadTap tap;
    private final OffloadRepair repair;
    private final Counters counters;
    private final MtuAdvice advice;
    private final Frame frame = new Frame(OffloadTap.MAX_FRAME_BYTES);
    private long arrivalsSinceEmpty;
    private long lagMillis;

    public Receiver(Device device, Counters counters, MtuAdvice advice) throws IOException {
        this.counters = counters;
        this.advice = advice;
        repair = new OffloadRepair(device.mtu());
        capture = new Capture(device);
        try {
            // The socket that is bound last is served first, so a frame is in the tap before its stub is in the ring.
            tap = new OffloadTap(device);
        } catch (IOException e) {
            capture.close();
            throw e;
        }
    }

    public int socket() {
        return capture.socket();
    }

    /** Passes on one batch, and returns whether more may be waiting. Throws once the interface has been removed. */
    public boolean receive(FrameSink sink) throws IOException {
        lagMillis = 0;
        for (int frames = 0; frames < BATCH_FRAMES; arrivalsSinceEmpty++) {
            Capture.Arrival arrival = capture.next(frame);
            if (arrival == Capture.Arrival.NONE) {
                onRingEmpty(sink);
                return false;
            }
            if (frames == 0) {
                lagMillis = Math.max(0, System.currentTimeMillis() - capture.arrivalMillis());
            }
            frames += arrival == Capture.Arrival.FRAME ? finish(0, sink) : Math.max(1, takeFromTap(sink));
        }
        return true;
    }

    /** A ring that overflowed has lost stubs, whose frames would otherwise stay in the tap and come late for ever. */
    private void onRingEmpty(FrameSink sink) {
        if (arrivalsSinceEmpty > capture.slots() / 2) {
            int left = OffloadTap.MAX_WAITING_FRAMES;
            while (left > 0 && takeFromTap(sink) > 0) {
                left--;
            }
        }
        arrivalsSinceEmpty = 0;
    }

    /** Returns about how many frames that made; 0 if the tap was empty. */
    private int takeFromTap(FrameSink sink) {
        return switch (tap.next(frame)) {
            case NONE -> 0;
            case FRAME -> finish(tap.segmentBytes(), sink);
            case UNUSABLE -> {
                counters.increment(Counter.DROP_TOO_LONG);
                advice.onUnsegmentable();
                yield 1;
            }
        };
    }

    private int finish(int segmentBytes, FrameSink sink) {
        switch (repair.finish(frame, segmentBytes, sink)) {
            case UNCHANGED -> {}
            case REPAIRED -> counters.increment(Counter.FRAMES_REPAIRED);
            case TOO_LONG -> {
                counters.increment(Counter.DROP_TOO_LONG);
                if (segmentBytes > 0) {
                    advice.onUnsegmentable();
                } else {
                    advice.onTooLong(frame.length() - Ethernet.HEADER_BYTES);
                }
            }
        }
        return segmentBytes == 0 ? 1 : 1 + frame.length() / segmentBytes;
    }

    /** How long the oldest frame of the latest batch had waited. */
    long lagNs() {
        return TimeUnit.MILLISECONDS.toNanos(lagMillis);
    }

    /** Forgets the frames that are waiting. */
    void discard() throws IOException {
        int left = capture.slots();
        while (left > 0 && receive(unwanted -> {})) {
            left--;
        }
        capture.takeDrops();
        tap.takeDrops();
    }

    void countKernelDrops() {
        counters.add(Counter.DROP_KERNEL, (long) capture.takeDrops() + tap.takeDrops());
    }

    @Override
    public void close() {
        tap.close();
        capture.close();
    }
}
