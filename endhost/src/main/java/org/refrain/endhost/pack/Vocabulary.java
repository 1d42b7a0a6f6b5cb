package org.refrain.endhost.pack;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The distinct words of a file, as hashes. A word is a run of letters and digits or, around bytes that text does not
 * contain, a block of 8 bytes. No file has to be classed as text or binary, so an archive of pages resembles the pages.
 *
 * <p>A large vocabulary keeps only its smallest hashes. They are a fair sample, and the same one in every file.
 */
final class Vocabulary {
    private static final int SHORTEST_WORD = 3;
    private static final int LONGEST_WORD = 32;
    private static final int BLOCK_BYTES = 8;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final int[] hashes;
    private final int ceiling;

    /** Takes every hash of the file up to {@code ceiling}, in ascending order. */
    Vocabulary(int[] hashes, int ceiling) {
        this.hashes = hashes;
        this.ceiling = ceiling;
    }

    static Vocabulary of(byte[] content, int mostWords) {
        Collector words = new Collector(mostWords);
        long word = 0;
        int wordBytes = 0;
        long block = 0;
        int binaryUntil = 0;
        for (int at = 0; at < content.length; at++) {
            int value = content[at] & 0xFF;
            if (isLetterOrDigit(value) && wordBytes < LONGEST_WORD) {
                word = (word + value) * GOLDEN_RATIO;
                wordBytes++;
            } else {
                words.addIf(wordBytes >= SHORTEST_WORD, word);
                word = 0;
                wordBytes = 0;
            }
            block = block << Byte.SIZE | value;
            if (value < ' ' && (value < '\t' || value > '\r')) {
                binaryUntil = at + BLOCK_BYTES;
            }
            // One block in eight, chosen by content: blocks at fixed offsets would all change after one inserted byte.
            words.addIf(at < binaryUntil && (block * GOLDEN_RATIO) >>> 61 == 1, block);
        }
        words.addIf(wordBytes >= SHORTEST_WORD, word);
        return words.finish();
    }

    int[] hashes() {
        return hashes;
    }

    int ceiling() {
        return ceiling;
    }

    Vocabulary limitedTo(int mostWords) {
        return hashes.length <= mostWords
                ? this
                : new Vocabulary(Arrays.copyOf(hashes, mostWords), hashes[mostWords - 1]);
    }

    /** How many of these words the other's sample would hold, if its file had them all. */
    int comparableWith(Vocabulary other) {
        int found = Arrays.binarySearch(hashes, other.ceiling);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The positions in this vocabulary of the words that the other has too. */
    BitSet sharedWith(Vocabulary other) {
        BitSet shared = new BitSet();
        int from = 0;
        for (int hash : other.hashes) {
            int found = Arrays.binarySearch(hashes, from, hashes.length, hash);
            if (found >= 0) {
                shared.set(found);
            }
            from = found >= 0 ? found + 1 : -found - 1;
        }
        return shared;
    }

    private static boolean isLetterOrDigit(int value) {
        int lowerCase = value | 0x20;
        return value >= 0x80 || (lowerCase >= 'a' && lowerCase <= 'z') || (value >= '0' && value <= '9');
    }

    private static final class Collector {
        private final int mostWords;
        // Words repeat close together, and this spares most of them the sort.
        private final int[] recent = new int[1 << 12];
        private int[] hashes = new int[1 << 12];
        private int count;
        private int ceiling = Integer.MAX_VALUE;

        Collector(int mostWords) {
            this.mostWords = mostWords;
        }

        void addIf(boolean wanted, long word) {
            if (!wanted) {
                return;
            }
            int hash = (int) (((word ^ word >>> 29) * 0xBF58476D1CE4E5B9L) >>> 32);
            int slot = hash & (recent.length - 1);
            if (hash > ceiling || recent[slot] == hash) {
                return;
            }
            recent[slot] = hash;
            hashes[count++] = hash;
            if (count == hashes.length) {
                keepSmallest();
                hashes = Arrays.copyOf(hashes, Math.max(hashes.length, 2 * count));
            }
        }

        Vocabulary finish() {
            keepSmallest();
            return new Vocabulary(Arrays.copyOf(hashes, count), ceiling);
        }

        private void keepSmallest() {
            Arrays.sort(hashes, 0, count);
            int distinct = 0;
            for (int i = 0; i < count; i++) {
                if (distinct == 0 || hashes[i] != hashes[distinct - 1]) {
                    hashes[distinct++] = hashes[i];
                }
            }
            count = Math.min(distinct, mostWords);
            if (distinct > mostWords) {
                ceiling = hashes[count - 1];
            }
        }
    }
}
