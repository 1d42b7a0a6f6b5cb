package org.refrain.analyzer;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.refrain.analyzer.traffic.Network;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Limits;
import org.refrain.common.settings.Scheme;
import org.refrain.node.NodeSettings;

/**
 * What to try on a capture.
 *
 * @param encodings one for each scheme to compare
 * @param otherSizes further dictionary sizes to try with the scheme that is broken down
 * @param local what is on the local side; none to have it guessed
 * @param protocol 1 or 2
 */
public record Plan(
        List<Encoding> encodings,
        long dictionaryBytes,
        Sizes otherSizes,
        List<Network> local,
        Conditions conditions,
        int protocol) {

    public Plan {
        // Refuses a size that no dictionary can have, before any work is done.
        Dictionary.footprint(dictionaryBytes);
        Limits.require("--protocol", protocol, 1, NodeSettings.LATEST_PROTOCOL);
    }

    /** Under protocol 1. */
    public Plan(
            List<Encoding> encodings,
            long dictionaryBytes,
            Sizes otherSizes,
            List<Network> local,
            Conditions conditions) {
        this(encodings, dictionaryBytes, otherSizes, local, conditions, 1);
    }

    /** The encoding whose savings are broken down: the default scheme if it is tried, or else the most thorough. */
    Encoding explained() {
        return Collections.max(
                encodings,
                Comparator.comparing((Encoding encoding) -> encoding.scheme() == Scheme.MATCH)
                        .thenComparing(Encoding::scheme));
    }
}
