package org.refrain.common.bundle;

import org.refrain.common.frame.Ethernet;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Splits what one bundle saved by its source, the same way at both ends. The rest is the link's overhead. */
public final class BundleSavings {
    private int frames;
    private int frameBytes;
    private int headers;
    private int whole;
    private int partial;
    private int compression;
    private int hits;

    public void clear() {
        frames = 0;
        frameBytes = 0;
        headers = 0;
        whole = 0;
        partial = 0;
        compression = 0;
        hits = 0;
    }

    public void onFrame(int length, int payloadBytes, int recordBytes) {
        frames++;
        frameBytes += Ethernet.padded(length);
        headers += Math.max(0, Ethernet.padded(length) - payloadBytes - recordBytes);
    }

    /** Takes one frame's runs. {@code wholePayload} says that they are one stored payload and nothing else. */
    public void onRuns(int coveredBytes, int runBytes, boolean wholePayload) {
        hits++;
        whole += wholePayload ? Math.max(0, coveredBytes - runBytes) : 0;
        partial += wholePayload ? 0 : Math.max(0, coveredBytes - runBytes);
    }

    public void onLiterals(int literalBytes, int codedBytes) {
        compression = Math.max(0, literalBytes - codedBytes);
    }

    public int hits() {
        return hits;
    }

    public int ofPayloads() {
        return whole + partial + compression;
    }

    public void addTo(Counters counters, int bundleBytes) {
        counters.add(Counter.FRAMES_ENCODED, frames);
        counters.add(Counter.HITS, hits);
        counters.add(Counter.SAVED_HEADER_BYTES, headers);
        counters.add(Counter.SAVED_WHOLE_BYTES, whole);
        counters.add(Counter.SAVED_PARTIAL_BYTES, partial);
        counters.add(Counter.SAVED_COMPRESSION_BYTES, compression);
        counters.add(Counter.LINK_OVERHEAD_BYTES, bundleBytes - (frameBytes - headers - ofPayloads()));
    }
}
