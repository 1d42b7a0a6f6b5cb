package org.refrain.common.bundle;

import org.refrain.common.check.Hmac;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;

/**
 * The check on a bundle's original frames. It is a universal hash (NH, as in RFC 4418) under a key that no host ever sees,
 * so that nobody can craft two payloads that pass for each other, as anybody can with a CRC.
 */
public final class BundleCheck {
    private static final long LOW_HALF = 0xFFFF_FFFFL;

    private final long[] key = new long[Bundles.MAX_FRAME_BYTES / Long.BYTES + 3];
    private final long lengthFactor;
    private final long mixFactor;
    private long state;

    public BundleCheck(byte[] secret) {
        Hmac hmac = new Hmac(secret);
        byte[] counter = new byte[Integer.BYTES];
        byte[] block = counter;
        for (int i = 0; i < key.length; i++) {
            if (i % 4 == 0) {
                Bytes.put32(counter, 0, i / 4);
                block = hmac.begin().add(counter, 0, counter.length).finish();
            }
            key[i] = Bytes.i64(block, i % 4 * Long.BYTES);
        }
        lengthFactor = key[key.length - 2] | 1;
        mixFactor = key[key.length - 1] | 1;
    }

    public void begin() {
        state = 0;
    }

    public void add(Frame frame) {
        byte[] bytes = frame.bytes();
        int words = frame.length() / Long.BYTES;
        long sum = frame.length() * lengthFactor;
        for (int i = 0; i < words; i++) {
            sum += product(Bytes.littleEndian64(bytes, i * Long.BYTES), key[i]);
        }
        long rest = 0;
        for (int at = frame.length() - 1; at >= words * Long.BYTES; at--) {
            rest = rest << Byte.SIZE | Bytes.u8(bytes, at);
        }
        state += sum + product(rest, key[words]);
        state = (state ^ state >>> Integer.SIZE) * mixFactor;
    }

    public int value() {
        return (int) (state >>> Integer.SIZE);
    }

    private static long product(long word, long keyWord) {
        return (word + keyWord & LOW_HALF) * ((word >>> Integer.SIZE) + (keyWord >>> Integer.SIZE) & LOW_HALF);
    }
}
