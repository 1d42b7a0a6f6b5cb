package org.refrain.compressor.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.refrain.common.frame.Bytes;

/** Tells encrypted and compressed bytes from the rest, for a small fraction of the cost of trying to compress them. */
public final class Entropy {
    private static final int MAX_PROBES = 128;
    private static final int MIN_PROBES = 32;
    /** Nearly as many different values as this many random bytes would show. */
    private static final int[] RANDOM_FROM = IntStream.rangeClosed(0, MAX_PROBES)
            .map(probes -> (int) (0.88 * 256 * (1 - Math.pow(255.0 / 256, probes))))
            .toArray();

    /** A byte for each value, since updates of bits would wait for each other. */
    private final byte[] seen = new byte[256];

    public boolean looksRandom(byte[] bytes, int start, int length) {
        if (length < MIN_PROBES) {
            return false;
        }
        int probes = Math.min(length, MAX_PROBES);
        int step = (length << 8) / probes;
        Arrays.fill(seen, (byte) 0);
        for (int i = 0; i < probes; i++) {
            seen[bytes[start + ((i * step) >> 8)] & 0xFF] = 1;
        }
        int different = 0;
        for (int at = 0; at < seen.length; at += Long.BYTES) {
            different += Long.bitCount(Bytes.littleEndian64(seen, at));
        }
        return different > RANDOM_FROM[probes];
    }
}
