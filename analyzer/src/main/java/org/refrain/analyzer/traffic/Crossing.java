package org.refrain.analyzer.traffic;

import org.refrain.common.frame.Frame;

/**
 * One frame as it would reach a box: finished, segmented and padded. Threads share it, so nobody changes it.
 *
 * @param elapsedNs the time since the first packet; it never runs backwards
 * @param opaque whether the payload looks encrypted or already compressed
 */
public record Crossing(Frame frame, long elapsedNs, Flow flow, int payloadStart, int payloadBytes, boolean opaque) {
    public int length() {
        return frame.length();
    }
}
