package org.refrain.link;

import org.jspecify.annotations.Nullable;
import org.refrain.link.wire.Segment;

/** Cuts bundles into segments. The last one stays open, so that the next bundle can start in what is left of it. */
final class Segmenter {
    /** A bundle that starts in less room than this would share a loss for next to nothing. */
    private static final int MIN_SHARED_BYTES = 64;

    private final SendWindow window;
    private final Transmitter transmitter;
    private @Nullable SentSegment open;
    private int openRoomBytes;
    private boolean timely;
    private int lane;

    Segmenter(SendWindow window, Transmitter transmitter) {
        this.window = window;
        this.transmitter = transmitter;
    }

    /** Returns the number that the next bundle will have. */
    long begin(int nextLane, boolean nextTimely, long nowNs) {
        if (nextLane != lane || nextTimely != timely || !isShareable()) {
            flush(false, nowNs);
        }
        lane = nextLane;
        timely = nextTimely;
        return open == null ? window.next() : open.segment.number;
    }

    void add(byte[] bundle, int length, Reliability reliability, long nowNs) {
        SentSegment sent = open;
        if (sent == null) {
            sent = openNext();
        } else {
            openRoomBytes -= Segment.SPLIT_BYTES;
        }
        long number = sent.segment.number;
        sent.segment.flags |= Segment.BEGINS;
        int at = fill(sent, number, bundle, 0, length, reliability);
        while (at < length) {
            sent.segment.flags |= Segment.UNFINISHED;
            flush(false, nowNs);
            sent = openNext();
            sent.segment.flags = Segment.CONTINUES;
            sent.continuedBundle = number;
            at = fill(sent, number, bundle, at, length, reliability);
            sent.segment.split = sent.segment.end;
        }
    }

    /** Whether another bundle could start in the open segment. */
    boolean isShareable() {
        return open != null && !open.segment.has(Segment.BEGINS) && openRoomBytes >= MIN_SHARED_BYTES;
    }

    void flush(boolean endsBurst, long nowNs) {
        SentSegment sent = open;
        if (sent != null) {
            open = null;
            transmitter.send(sent, endsBurst, nowNs);
        }
    }

    private SentSegment openNext() {
        SentSegment sent = window.open(lane);
        open = sent;
        openRoomBytes = transmitter.segmentRoomBytes(lane);
        return sent;
    }

    private int fill(SentSegment sent, long number, byte[] bundle, int from, int to, Reliability reliability) {
        int length = Math.min(to - from, openRoomBytes);
        System.arraycopy(bundle, from, sent.segment.bytes, sent.segment.end, length);
        sent.segment.end += length;
        openRoomBytes -= length;
        if (reliability.compareTo(sent.reliability) > 0) {
            sent.reliability = reliability;
        }
        window.await(number);
        return from + length;
    }
}
