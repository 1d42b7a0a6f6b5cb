package org.refrain.analyzer.report;

import java.util.List;

/**
 * All that an analysis found. The component names, in snake case, are the JSON fields. It holds no payload bytes.
 *
 * @param frames the packet records in the captures
 * @param bytes their captured bytes
 * @param plainBytes what a cable would carry for them, segmented and padded; savings are measured against this
 * @param missingBytes what the snap length cut off
 * @param opaqueBytes bytes of frames whose payload looks encrypted or already compressed
 * @param start the first packet's time, in ISO 8601
 * @param gzip each payload deflated by itself, for comparison
 */
public record Report(
        long frames,
        long bytes,
        long plainBytes,
        long missingBytes,
        long opaqueBytes,
        String start,
        double seconds,
        List<Capture> captures,
        Link link,
        List<Result> schemes,
        Result gzip,
        Breakdown breakdown,
        Repeats repeats,
        List<String> warnings) {

    /** One input. Its name and comment are someone's text, unchecked. */
    public record Capture(String name, String comment, long frames, long bytes) {}

    /** The link that was assumed. */
    public record Link(
            String local, boolean localGuessed, long dictionaryBytes, int mtu, double lossPercent, double rttMs) {}

    /**
     * What one scheme would do.
     *
     * @param speedMbitPerSecond for encoding, decoding and comparing on one core; 0 if the run was too short to tell
     * @param undeliveredFrames frames that the link lost, or that could not be decoded for its losses
     */
    public record Result(
            String name,
            long wireBytes,
            double savedPercent,
            long savedWholeBytes,
            long savedPartialBytes,
            long savedCompressionBytes,
            long speedMbitPerSecond,
            long undeliveredFrames) {}

    /** The result that the breakdown explains. */
    public Result explained() {
        return schemes.stream()
                .filter(result -> result.name.equals(breakdown.scheme()))
                .findFirst()
                .orElseThrow();
    }
}
