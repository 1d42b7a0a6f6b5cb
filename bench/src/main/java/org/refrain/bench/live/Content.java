package org.refrain.bench.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.refrain.lab.Payloads;

/** What a download carries. */
enum Content {
    /** Web pages that the link has never seen. */
    TEXT,
    /** Incompressible bytes that have crossed the link before. */
    REPEATED,
    /** Incompressible bytes that never repeat. */
    RANDOM;

    static final int REPEATED_BYTES = 2_000_003;

    private static final int SLICE_BYTES = 1 << 16;

    /** Different seeds give text and random bytes that have nothing in common. */
    Supplier<Payloads> payloads(long seed) {
        return switch (this) {
            case TEXT -> () -> new FreshText(seed);
            case REPEATED -> () -> Payloads.repeating(Payloads.random(0, REPEATED_BYTES));
            case RANDOM -> () -> Payloads.neverRepeating(seed);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Python's manual, with its letters and digits exchanged anew for each pass. That keeps the text's structure, while
     * nothing stored or trained on an earlier pass helps with the next.
     */
    private static final class FreshText implements Payloads {
        private static final byte[] MANUAL = readManual();

        private final Random random;
        private final byte[] exchange = new byte[256];
        private final byte[] slice = new byte[SLICE_BYTES];
        private int position;

        FreshText(long seed) {
            random = new Random(seed);
        }

        @Override
        public ByteBuffer next() {
            if (position == 0) {
                shuffle();
            }
            int length = Math.min(slice.length, MANUAL.length - position);
            for (int i = 0; i < length; i++) {
                slice[i] = exchange[MANUAL[position + i] & 0xFF];
            }
            position = (position + length) % MANUAL.length;
            return ByteBuffer.wrap(slice, 0, length);
        }

        private void shuffle() {
            List<Integer> letters = new ArrayList<>(IntStream.range(0, 128)
                    .filter(Character::isLetterOrDigit)
                    .boxed()
                    .toList());
            Collections.shuffle(letters, random);
            Iterator<Integer> next = letters.iterator();
            for (int value = 0; value < exchange.length; value++) {
                exchange[value] = (byte) (value < 128 && Character.isLetterOrDigit(value) ? next.next() : value);
            }
        }

        private static byte[] readManual() {
            try {
                return Files.readAllBytes(Path.of(System.getProperty("refrain.workloads"), "manual.html"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
