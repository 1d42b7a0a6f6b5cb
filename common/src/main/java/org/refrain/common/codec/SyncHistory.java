package org.refrain.common.codec;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.dictionary.Dictionary;

/**
 * Builds the zstd dictionary of one SYNC frame, the same at both ends.
 *
 * <pre>
 * | the model's first KB, which holds its entropy tables | zeros | the model's last 4 KB | the named payloads |
 * </pre>
 *
 * The zeros round the whole up to a KB, because zstd's binding takes whole arrays and a few can then be reused.
 */
public final class SyncHistory {
    /** The most that the named payloads may hold together. */
    public static final int MAX_PAYLOADS_BYTES = 48 << 10;

    private static final int KILOBYTE = 1024;
    private static final int MODEL_TAIL_BYTES = 4 * KILOBYTE;
    private static final byte[] TOO_LONG = new byte[0];

    private final byte[] @Nullable [] bySize = new byte[(MAX_PAYLOADS_BYTES + MODEL_TAIL_BYTES) / KILOBYTE + 2][];

    /** Returns an empty array if the payloads are too long together. The model may be empty. */
    public byte[] build(byte[] model, Dictionary dictionary, long[] entries, int count) {
        int payloads = 0;
        for (int i = 0; i < count; i++) {
            payloads += dictionary.length(entries[i]);
        }
        if (payloads > MAX_PAYLOADS_BYTES) {
            return TOO_LONG;
        }
        int head = Math.min(model.length, KILOBYTE);
        int tail = Math.min(model.length - head, MODEL_TAIL_BYTES);
        byte[] history = ofKilobytes(1 + (tail + payloads + KILOBYTE - 1) / KILOBYTE);
        int at = history.length - payloads;
        System.arraycopy(model, 0, history, 0, head);
        Arrays.fill(history, head, at - tail, (byte) 0);
        System.arraycopy(model, model.length - tail, history, at - tail, tail);
        for (int i = 0; i < count; i++) {
            at += dictionary.read(entries[i], history, at);
        }
        return history;
    }

    private byte[] ofKilobytes(int size) {
        byte[] array = bySize[size];
        if (array == null) {
            array = new byte[size * KILOBYTE];
            bySize[size] = array;
        }
        return array;
    }
}
