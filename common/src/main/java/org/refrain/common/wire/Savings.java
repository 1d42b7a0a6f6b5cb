package org.refrain.common.wire;

import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Splits the bytes that one encoded frame saved by their source, the same way at both ends. */
public final class Savings {
    private int whole;
    private int partial;
    private int compression;

    public void ofRepeat(Frame original, Frame encoded) {
        whole = difference(original, encoded);
        partial = 0;
        compression = 0;
    }

    /** The frame's own overhead is charged to its references, if it has any. */
    public void ofParts(Frame original, Frame encoded, boolean refers, int shrunkByCodec) {
        int total = difference(original, encoded);
        whole = 0;
        partial = refers ? Math.max(0, total - Math.max(0, shrunkByCodec)) : 0;
        compression = total - partial;
    }

    public int total() {
        return whole + partial + compression;
    }

    public boolean isHit() {
        return whole + partial > 0;
    }

    public void addTo(Counters counters) {
        counters.increment(Counter.FRAMES_ENCODED);
        counters.add(Counter.HITS, isHit() ? 1 : 0);
        counters.add(Counter.SAVED_WHOLE_BYTES, whole);
        counters.add(Counter.SAVED_PARTIAL_BYTES, partial);
        counters.add(Counter.SAVED_COMPRESSION_BYTES, compression);
    }

    private static int difference(Frame original, Frame encoded) {
        return Math.max(0, Ethernet.padded(original.length()) - Ethernet.padded(encoded.length()));
    }
}
