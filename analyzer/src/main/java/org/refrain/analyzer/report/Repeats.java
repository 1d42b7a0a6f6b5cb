package org.refrain.analyzer.report;

import java.util.List;

/**
 * The repeats in the traffic, whatever a scheme or a dictionary would catch, estimated from sampled windows.
 *
 * @param withinPairsBytes payload that the same two hosts had exchanged before
 * @param betweenPairsBytes payload that only other hosts had exchanged before
 * @param distances by the payload that went the same way since the last copy, nearest first
 */
public record Repeats(long payloadBytes, long withinPairsBytes, long betweenPairsBytes, List<Distance> distances) {
    /** The repeats within this distance, and beyond the one before. */
    public record Distance(long upToBytes, long repeatedBytes) {}
}
