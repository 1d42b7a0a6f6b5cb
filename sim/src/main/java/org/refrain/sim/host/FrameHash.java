package org.refrain.sim.host;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;

/** A 64-bit name for a frame that has nothing in common with any check that the boxes use. */
public final class FrameHash {
    private FrameHash() {}

    public static long of(Frame frame) {
        byte[] bytes = frame.bytes();
        long hash = mix(frame.length());
        int at = 0;
        for (; at + Long.BYTES <= frame.length(); at += Long.BYTES) {
            hash = mix(hash ^ Bytes.littleEndian64(bytes, at));
        }
        for (; at < frame.length(); at++) {
            hash = mix(hash ^ bytes[at]);
        }
        return hash;
    }

    /** Each bit of the word reaches each bit of the result, and no two words give the same. */
    static long mix(long word) {
        long mixed = word * 0xD6E8_FEB8_6659_FD93L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8_FEB8_6659_FD93L;
        return mixed ^ (mixed >>> 32);
    }
}
