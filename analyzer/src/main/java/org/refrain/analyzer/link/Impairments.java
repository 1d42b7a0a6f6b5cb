package org.refrain.analyzer.link;

/**
 * What a link does to the frames that cross it, in one direction. Chances are for each frame, from 0 to 1.
 *
 * @param burstLength the mean number of frames that are lost in a row
 * @param reordering the chance that a frame takes up to twice as long, plus a millisecond
 * @param corruption the chance that one of a frame's bits is flipped
 */
public record Impairments(
        long delayNs, double loss, double burstLength, double duplication, double reordering, double corruption) {
    public static final Impairments NONE = of(0, 0);

    /** A link that only delays frames, and loses them singly. */
    public static Impairments of(double loss, long roundTripNs) {
        return new Impairments(roundTripNs / 2, loss, 1, 0, 0, 0);
    }
}
