package org.refrain.analyzer.tally;

import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.traffic.Crossing;

/** The frames of one part of the traffic, added up. */
final class Volume {
    private long frames;
    private long plainBytes;
    private long wireBytes;
    private long opaqueBytes;

    void add(Crossing crossing, long sentBytes) {
        frames++;
        plainBytes += crossing.length();
        wireBytes += sentBytes;
        opaqueBytes += crossing.opaque() ? crossing.length() : 0;
    }

    Volume add(Volume other) {
        frames += other.frames;
        plainBytes += other.plainBytes;
        wireBytes += other.wireBytes;
        opaqueBytes += other.opaqueBytes;
        return this;
    }

    long plainBytes() {
        return plainBytes;
    }

    long wireBytes() {
        return wireBytes;
    }

    Breakdown.Share named(String name) {
        return new Breakdown.Share(
                name, frames, plainBytes, wireBytes, Figures.savedPercent(plainBytes, wireBytes), opaqueBytes);
    }
}
