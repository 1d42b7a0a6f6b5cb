package org.refrain.analyzer.report;

import java.util.List;

/**
 * Where one scheme's savings come from.
 *
 * @param dictionaryFilled whether the dictionary had to evict; if not, a longer capture would find more
 */
public record Breakdown(
        String scheme,
        boolean dictionaryFilled,
        List<Share> directions,
        List<Share> protocols,
        List<Share> ports,
        List<Share> hostPairs,
        List<Lengths> payloadLengths,
        List<Size> dictionarySizes,
        List<Interval> timeline) {

    /** A named part of the traffic. */
    public record Share(
            String name, long frames, long plainBytes, long wireBytes, double savedPercent, long opaqueBytes) {}

    /** The payloads from one length to another, both included, and the bytes saved by repeats in them. */
    public record Lengths(int from, int to, long payloadBytes, long repeatedBytes) {}

    /** The result of a whole run with a dictionary of this size. */
    public record Size(long dictionaryBytes, long wireBytes, double savedPercent) {}

    /** A stretch of time, counted from the first packet. */
    public record Interval(double startSeconds, double seconds, long plainBytes, long wireBytes) {}
}
