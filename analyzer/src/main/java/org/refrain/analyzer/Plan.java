package org.refrain.analyzer;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.refrain.analyzer.traffic.Network;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;

/**
 * What to try on a capture.
 *
 * @param encodings one for each scheme to compare
 * @param otherSizes further dictionary sizes to try with the scheme that is broken down
 * @param local what is on the local side; none to have it guessed
 */
public record Plan(
        List<Encoding> encodings,
        long dictionaryBytes,
        List<Long> otherSizes,
        List<Network> local,
        Conditions conditions) {
    private static final long SMALLEST_SIZE = 1 << 18;
    private static final int USUAL_SIZES = 4;

    public Plan {
        // Refuses a size that no dictionary can have, before any work is done.
        Dictionary.footprint(dictionaryBytes);
        otherSizes.forEach(Dictionary::footprint);
    }

    /** The largest few powers of four below the dictionary's size. */
    public static List<Long> sizesBelow(long dictionaryBytes) {
        List<Long> sizes = LongStream.iterate(
                        SMALLEST_SIZE, size -> size > 0 && size < dictionaryBytes, size -> 4 * size)
                .boxed()
                .toList();
        return sizes.subList(Math.max(0, sizes.size() - USUAL_SIZES), sizes.size());
    }

    /** The encoding whose savings are broken down: the default scheme if it is tried, or else the most thorough. */
    Encoding explained() {
        return Collections.max(
                encodings,
                Comparator.comparing((Encoding encoding) -> encoding.scheme() == Scheme.MATCH)
                        .thenComparing(Encoding::scheme));
    }
}
