package org.refrain.compressor;

import java.util.Arrays;
import org.refrain.common.wire.ModelPiece;

/**
 * A zstd dictionary trained on recent traffic.
 *
 * @param packed the same, compressed for the trip to the far end
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by identity.
record Model(byte[] bytes, byte[] packed) {
    static final Model NONE = new Model(new byte[0], new byte[0]);

    int pieceCount() {
        return (packed.length + ModelPiece.MAX_BYTES - 1) / ModelPiece.MAX_BYTES;
    }

    ModelPiece piece(int serial, int index) {
        int from = index * ModelPiece.MAX_BYTES;
        byte[] piece = Arrays.copyOfRange(packed, from, Math.min(packed.length, from + ModelPiece.MAX_BYTES));
        return new ModelPiece(serial, index, pieceCount(), piece);
    }
}
