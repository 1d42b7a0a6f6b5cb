package org.refrain.cli;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the word that was probably meant. */
final class Spelling {
    private Spelling() {}

    /** A word that contains the other, as 'dictionary-size' does 'dictionary', beats any misspelling. */
    static String nearest(String word, List<String> known) {
        return Collections.min(
                known,
                Comparator.comparing((String other) -> !other.contains(word) && !word.contains(other))
                        .thenComparingInt(other -> distance(word, other)));
    }

    /** Levenshtein's: the fewest insertions, deletions and replacements. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[to.length()];
    }
}
