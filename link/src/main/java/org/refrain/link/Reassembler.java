package org.refrain.link;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.link.wire.Ack;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Segment;

/** Joins segments into bundles, and hands each on as soon as it is whole. */
final class Reassembler {
    /** A segment with a part of a bundle that is not whole yet. */
    private static final class Piece {
        final Segment segment = new Segment();
        boolean continuedPartWaits;
        boolean begunPartWaits;

        Piece(int capacity) {
            segment.bytes = new byte[capacity];
        }

        boolean finishesBundle() {
            return segment.has(Segment.BEGINS) || !segment.has(Segment.UNFINISHED);
        }
    }

    private final BundleSink sink;
    private final LossMeter loss;
    private final NumberSet seen = new NumberSet();
    private final @Nullable Piece[] pieces = new Piece[Numbers.WINDOW];
    private final Pool<Piece> pool;
    private final byte[] joined = new byte[Link.MAX_BUNDLE_BYTES];
    /** Every segment below this has arrived or was given up. */
    private long floor;
    /** Every bundle below this was handed on, or never will be whole. */
    private long bundleFloor;
    /** Where the next acknowledgement's ranges start, while they do not all fit in one. */
    private long resumeAt;

    Reassembler(int maxSegmentBytes, int bufferBytes, BundleSink sink, LossMeter loss) {
        this.sink = sink;
        this.loss = loss;
        pool = new Pool<>(bufferBytes / maxSegmentBytes, () -> new Piece(maxSegmentBytes));
    }

    long expand(int lowBits) {
        return Numbers.expand(lowBits, seen.highest());
    }

    /** Takes a segment with its whole number. One that finds no room is left for the sender to send again. */
    void add(Segment segment, long nowNs) {
        long number = segment.number;
        boolean partial = segment.has(Segment.CONTINUES | Segment.UNFINISHED) && !segment.isFiller();
        if (!seen.isNew(number) || number - bundleFloor >= Numbers.WINDOW || (partial && pool.available() == 0)) {
            return;
        }
        seen.add(number);
        boolean repaired = segment.has(Segment.RESENT);
        if (partial && number >= floor) {
            keep(segment);
            if (segment.has(Segment.CONTINUES)) {
                join(firstOfChain(number), repaired, nowNs);
            }
        }
        if (segment.has(Segment.BEGINS) && !segment.has(Segment.UNFINISHED)) {
            raiseFloor(0, nowNs);
            sink.onBundle(number, segment.bytes, segment.split, segment.end, repaired, nowNs);
        } else {
            join(number, repaired, nowNs);
            raiseFloor(0, nowNs);
        }
    }

    /** Stops waiting for the segments below the sender's floor. */
    void raiseFloor(long senderFloor, long nowNs) {
        seen.reach(senderFloor - 1);
        long before = floor;
        long lost = 0;
        for (; floor < senderFloor || seen.contains(floor); floor++) {
            lost += seen.contains(floor) ? 0 : 1;
        }
        if (floor > before) {
            loss.add(floor - before, lost, nowNs);
        }
        for (; bundleFloor < floor && !mayYetBeWhole(bundleFloor); bundleFloor++) {
            Piece dead = piece(bundleFloor);
            if (dead != null) {
                release(dead);
            }
        }
    }

    long bundleFloor() {
        return bundleFloor;
    }

    boolean isSettled(long bundle) {
        Piece first = piece(bundle);
        return bundle < bundleFloor || (seen.contains(bundle) && (first == null || !first.begunPartWaits));
    }

    void describe(Ack ack) {
        long at = resumeAt > floor && resumeAt <= seen.highest() ? resumeAt : floor;
        ack.floor = (int) floor;
        ack.start = (int) (at - floor);
        for (ack.ranges = 0; ack.ranges < Ack.MAX_RANGES && at <= seen.highest(); ack.ranges++) {
            ack.missing[ack.ranges] = runLength(at, false);
            at += ack.missing[ack.ranges];
            ack.arrived[ack.ranges] = runLength(at, true);
            at += ack.arrived[ack.ranges];
        }
        ack.partial = ack.start > 0 || at <= seen.highest();
    }

    /** The next acknowledgement tells of the segments that this one had no room for. */
    void onSent(Ack ack) {
        resumeAt = floor + ack.start;
        for (int i = 0; i < ack.ranges; i++) {
            resumeAt += ack.missing[i] + ack.arrived[i];
        }
        if (resumeAt > seen.highest()) {
            resumeAt = 0;
        }
    }

    private int runLength(long from, boolean arrived) {
        long at = from;
        while (at <= seen.highest() && seen.contains(at) == arrived) {
            at++;
        }
        return (int) (at - from);
    }

    private void keep(Segment segment) {
        Piece piece = pool.take();
        piece.segment.copy(segment);
        piece.continuedPartWaits = segment.has(Segment.CONTINUES);
        piece.begunPartWaits = segment.has(Segment.BEGINS) && segment.has(Segment.UNFINISHED);
        pieces[Numbers.slot(segment.number)] = piece;
    }

    private long firstOfChain(long number) {
        long at = number - 1;
        while (isMiddle(piece(at))) {
            at--;
        }
        return at;
    }

    /** The first segment after this one that is not the middle of a bundle. */
    private long endOfChain(long first) {
        long at = first + 1;
        while (isMiddle(piece(at))) {
            at++;
        }
        return at;
    }

    private boolean mayYetBeWhole(long bundle) {
        Piece first = piece(bundle);
        return first != null && first.begunPartWaits && endOfChain(bundle) >= floor;
    }

    /** Hands on the bundle that begins in this segment, if all of it is here. */
    private void join(long bundle, boolean repaired, long nowNs) {
        Piece first = piece(bundle);
        if (first == null || !first.begunPartWaits) {
            return;
        }
        long lastNumber = endOfChain(bundle);
        Piece last = piece(lastNumber);
        if (last == null || !last.continuedPartWaits) {
            return;
        }
        int length = append(first.segment, first.segment.split, first.segment.end, 0);
        first.begunPartWaits = false;
        releaseIfDone(first);
        for (long at = bundle + 1; at <= lastNumber; at++) {
            Piece next = Objects.requireNonNull(piece(at));
            length = append(next.segment, 0, next.segment.split, length);
            next.continuedPartWaits = false;
            releaseIfDone(next);
        }
        if (length <= joined.length) {
            sink.onBundle(bundle, joined, 0, length, repaired, nowNs);
        }
    }

    private int append(Segment segment, int from, int to, int length) {
        if (length + to - from <= joined.length) {
            System.arraycopy(segment.bytes, from, joined, length, to - from);
        }
        return length + to - from;
    }

    private void releaseIfDone(Piece piece) {
        if (!piece.continuedPartWaits && !piece.begunPartWaits) {
            release(piece);
        }
    }

    private void release(Piece piece) {
        pieces[Numbers.slot(piece.segment.number)] = null;
        pool.give(piece);
    }

    private @Nullable Piece piece(long number) {
        Piece piece = pieces[Numbers.slot(number)];
        return piece != null && piece.segment.number == number ? piece : null;
    }

    private static boolean isMiddle(@Nullable Piece piece) {
        return piece != null && piece.continuedPartWaits && !piece.finishesBundle();
    }
}
