package org.refrain.lab;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;

/** An endless supply of bytes to send. */
@FunctionalInterface
public interface Payloads {
    /** The next bytes. The buffer may be the one returned last time. */
    ByteBuffer next();

    /** The same bytes again and again. */
    static Payloads repeating(byte[] content) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(content.length).put(content);
        return buffer::clear;
    }

    /** Random bytes that never repeat, made at a small fraction of the cost of forwarding them. */
    static Payloads neverRepeating(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.nativeOrder());
        return () -> {
            for (int at = 0; at < buffer.capacity(); at += Long.BYTES) {
                buffer.putLong(at, random.nextLong());
            }
            return buffer.clear();
        };
    }

    static byte[] random(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }
}
