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
        List<String> warnings,
        Load load) {

    /** For a link of unknown rate. */
    public Report(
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
        this(
                frames,
                bytes,
                plainBytes,
                missingBytes,
                opaqueBytes,
                start,
                seconds,
                captures,
                link,
                schemes,
                gzip,
                breakdown,
                repeats,
                warnings,
                new Load(0, 0));
    }

    /** One input. Its name and comment are someone's text, unchecked. */
    public record Capture(String name, String comment, long frames, long bytes) {}

    /** The link that was assumed. Its rate is 0 if it is not known. */
    public record Link(
            String local,
            boolean localGuessed,
            long dictionaryBytes,
            int mtu,
            double lossPercent,
            double rttMs,
            long bitsPerSecond,
            int protocol) {

        /** Of unknown rate, under protocol 1. */
        public Link(
                String local, boolean localGuessed, long dictionaryBytes, int mtu, double lossPercent, double rttMs) {
            this(local, localGuessed, dictionaryBytes, mtu, lossPercent, rttMs, 0, 1);
        }
    }

    /**
     * What the traffic does to the link without Refrain. Both are 0 if the rate is not known.
     *
     * @param fullPercent the share of its bytes that came in seconds when their direction was full
     * @param lineSeconds how long the busier direction would take if it were sent without a pause
     */
    public record Load(double fullPercent, double lineSeconds) {
        /** Whether the saving on a full link is the one that applies. */
        public boolean isFull() {
            return fullPercent >= 50;
        }
    }

    /**
     * What one scheme would do.
     *
     * @param speedMbitPerSecond for encoding, decoding and comparing on one core; 0 if the run was too short to tell
     * @param undeliveredFrames frames that the link lost, or that could not be decoded for its losses
     * @param wireBytesWhenFull what goes forward when frames queue and bundles fill
     * @param lineSeconds how long the busier direction of that takes; 0 if the rate is not known
     */
    public record Result(
            String name,
            long wireBytes,
            double savedPercent,
            long savedWholeBytes,
            long savedPartialBytes,
            long savedCompressionBytes,
            long speedMbitPerSecond,
            long undeliveredFrames,
            long savedHeaderBytes,
            long wireBytesWhenFull,
            double savedPercentWhenFull,
            double lineSeconds) {

        /** For a method that leaves headers alone, and gains nothing from a full link. */
        public Result(
                String name,
                long wireBytes,
                double savedPercent,
                long savedWholeBytes,
                long savedPartialBytes,
                long savedCompressionBytes,
                long speedMbitPerSecond,
                long undeliveredFrames) {
            this(
                    name,
                    wireBytes,
                    savedPercent,
                    savedWholeBytes,
                    savedPartialBytes,
                    savedCompressionBytes,
                    speedMbitPerSecond,
                    undeliveredFrames,
                    0,
                    wireBytes,
                    savedPercent,
                    0);
        }
    }

    /** The result that the breakdown explains. */
    public Result explained() {
        return schemes.stream()
                .filter(result -> result.name.equals(breakdown.scheme()))
                .findFirst()
                .orElseThrow();
    }
}
