package org.refrain.appliance.warmup;

import java.util.SplittableRandom;

/** Pieces of a download, which by turns are random, repeated in place, repeated at an offset, and like text. */
final class Content {
    private static final int PIECE_BYTES = 16 * TcpSender.SEGMENT_BYTES;
    private static final int SHIFT_BYTES = 333;
    private static final int MAX_PHRASE_BYTES = 120;

    private final SplittableRandom random = new SplittableRandom(0);
    private final byte[] phrases = new byte[8 << 10];
    private final byte[] piece = new byte[PIECE_BYTES];
    private int pieces;

    Content() {
        random.nextBytes(phrases);
        for (int i = 0; i < phrases.length; i++) {
            phrases[i] = (byte) ('a' + (phrases[i] & 0xF));
        }
    }

    /** Valid until the next call. */
    byte[] next() {
        switch (pieces++ % 6) {
            case 0, 1, 2 -> random.nextBytes(piece);
            case 3 -> {}
            case 4 -> System.arraycopy(piece, SHIFT_BYTES, piece, 0, PIECE_BYTES - SHIFT_BYTES);
            default -> writeText();
        }
        return piece;
    }

    private void writeText() {
        int at = 0;
        while (at < PIECE_BYTES) {
            int length = Math.min(PIECE_BYTES - at, random.nextInt(1, MAX_PHRASE_BYTES));
            System.arraycopy(phrases, random.nextInt(phrases.length - length), piece, at, length);
            at += length;
        }
    }
}
