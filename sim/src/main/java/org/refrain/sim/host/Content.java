package org.refrain.sim.host;

import org.refrain.common.frame.Bytes;

/** An endless stream of bytes that can be read at any place, so that a receiver can check what it gets. */
@FunctionalInterface
public interface Content {
    void read(long position, byte[] into, int offset, int length);

    /** Never repeats, and does not compress. */
    static Content random(long seed) {
        long origin = FrameHash.mix(seed + 1);
        return (position, into, offset, length) -> {
            int done = 0;
            while (done < length) {
                long next = position + done;
                long word = FrameHash.mix(origin + (next >>> 3));
                if ((next & 7) == 0 && length - done >= Long.BYTES) {
                    Bytes.put64(into, offset + done, word);
                    done += Long.BYTES;
                } else {
                    into[offset + done++] = (byte) (word >>> (56 - 8 * (next & 7)));
                }
            }
        };
    }

    /** These bytes, over and over. */
    static Content repeating(byte[] bytes) {
        if (bytes.length == 0) {
            throw new IllegalArgumentException("content needs at least one byte");
        }
        return (position, into, offset, length) -> {
            int done = 0;
            while (done < length) {
                int from = (int) ((position + done) % bytes.length);
                int count = Math.min(length - done, bytes.length - from);
                System.arraycopy(bytes, from, into, offset + done, count);
                done += count;
            }
        };
    }
}
