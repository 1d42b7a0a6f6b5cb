package org.refrain.analyzer.tally;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.refrain.analyzer.report.Repeats;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Direction;
import org.refrain.analyzer.traffic.Flow;
import org.refrain.analyzer.traffic.Sides;

/**
 * Estimates how far back the repeats lie and whose they are, by following content-defined samples of the payloads.
 * Unlike a run of the compressor, it sees beyond any dictionary that this machine could hold.
 */
public final class RepeatSurvey {
    /** Each step shifts the hash by two bits, so it covers this many bytes. */
    private static final int WINDOW_BYTES = 32;
    /** One window in 32 is an anchor: those whose top five bits are zero. */
    private static final int ANCHOR_SHIFT = 59;

    private static final long NEAREST_BYTES = 1 << 16;
    private static final int DISTANCES = 13;
    private static final long[] GEAR = new SplittableRandom(1).longs(256).toArray();

    private final Sides sides;
    private final Sightings sightings = new Sightings();
    private final long[] positions = new long[Direction.values().length];
    private final long[] byDistance = new long[DISTANCES];
    private long sampled;
    private long within;
    private long between;

    public RepeatSurvey(Sides sides) {
        this.sides = sides;
    }

    public void add(Crossing crossing) {
        int direction = sides.directionOf(crossing.flow()).ordinal();
        positions[direction] += crossing.payloadBytes();
        byte[] bytes = crossing.frame().bytes();
        int firstWhole = crossing.payloadStart() + WINDOW_BYTES - 1;
        int end = crossing.payloadStart() + crossing.payloadBytes();
        long hash = 0;
        for (int at = crossing.payloadStart(); at < end; at++) {
            hash = (hash << 2) + GEAR[bytes[at] & 0xFF];
            if (hash >>> ANCHOR_SHIFT == 0 && at >= firstWhole) {
                // The direction is part of the key, because each has its own dictionary.
                follow(mix(2 * hash + direction), crossing.flow(), positions[direction]);
            }
        }
    }

    public Repeats repeats() {
        int farthest = DISTANCES - 1;
        long longest = Arrays.stream(positions).max().orElseThrow();
        while (farthest > 0 && reach(farthest - 1) >= longest) {
            farthest--;
        }
        List<Repeats.Distance> distances = IntStream.rangeClosed(0, farthest)
                .mapToObj(index -> new Repeats.Distance(reach(index), inBytes(byDistance[index])))
                .toList();
        return new Repeats(payloadBytes(), inBytes(within), inBytes(between), distances);
    }

    private void follow(long key, Flow flow, long position) {
        if (!sightings.follows(key)) {
            return;
        }
        long weight = sightings.weight();
        long before = sightings.see(key, position);
        // A repeat inside one payload is compression's business.
        if (before == position) {
            return;
        }
        long pair = mix(flow.hostPair().fingerprint()) << Sightings.SAMPLING_BITS;
        boolean samePair = sightings.see(key ^ pair, position) != Sightings.NEVER;
        sampled += weight;
        if (before != Sightings.NEVER) {
            within += samePair ? weight : 0;
            between += samePair ? 0 : weight;
            int index = 0;
            while (index < DISTANCES - 1 && position - before > reach(index)) {
                index++;
            }
            byDistance[index] += weight;
        }
    }

    private long payloadBytes() {
        return Arrays.stream(positions).sum();
    }

    private long inBytes(long weight) {
        return sampled == 0 ? 0 : Math.round((double) weight / sampled * payloadBytes());
    }

    private static long reach(int index) {
        return NEAREST_BYTES << (2 * index);
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
