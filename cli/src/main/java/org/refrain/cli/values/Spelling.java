package org.refrain.cli.values;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the word that was probably meant. */
public final class Spelling {
    private Spelling() {}

    /**
     * Returns "did you mean ...?", or nothing if no known word is near. A slip of a letter or two is likelier than a
     * word that contains the other, as 'dictionary-size' does 'dictionary'.
     */
    public static Optional<String> suggest(String word, Collection<String> known) {
        List<String> nearestFirst = known.stream()
                .sorted(Comparator.comparingInt(other -> distance(word, other)))
                .toList();
        int slips = word.length() > 4 ? 2 : 1;
        return Stream.concat(
                        nearestFirst.stream().filter(other -> distance(word, other) <= slips),
                        nearestFirst.stream()
                                .filter(other -> other.length() > 2 && (other.contains(word) || word.contains(other))))
                .findFirst()
                .map(meant -> "did you mean '" + meant + "'?");
    }

    /** Levenshtein's: the fewest insertions, deletions and replacements. */
    public static int distance(String from, String to) {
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
