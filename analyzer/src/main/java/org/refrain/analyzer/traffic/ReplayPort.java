package org.refrain.analyzer.traffic;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.refrain.analyzer.capture.Packet;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.Internal;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.frame.OffloadRepair;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Units;
import org.refrain.compressor.search.Entropy;

/** Does to each captured packet what a box's LAN port would, and notes whatever makes the capture a poor witness. */
@Internal
public class ReplayPort {
    private static final int BATCH_FRAMES = 20_000;
    private static final int BATCH_BYTES = 4 << 20;

    private final CaptureSeries captures;
    private final int mtu;
    private final OffloadRepair repair;
    private final CaptureClock clock = new CaptureClock();
    private final Layout layout = new Layout();
    private final Entropy entropy = new Entropy();
    private final Twins twins = new Twins();
    private List<Crossing> batch = new ArrayList<>();
    private boolean ended;
    private long batchBytes;
    private long bypassingBytes;
    private long cutPackets;
    private long missingBytes;
    private long segmentedPackets;
    private long oversizedPackets;
    private long encodedPackets;

    public ReplayPort(CaptureSeries captures, int mtu) {
        this.captures = captures;
        this.mtu = mtu;
        repair = new OffloadRepair(mtu);
    }

    /** The next few megabytes of frames; none at the end. */
    public List<Crossing> nextBatch() {
        batch = new ArrayList<>();
        batchBytes = 0;
        while (!ended && batch.size() < BATCH_FRAMES && batchBytes < BATCH_BYTES) {
            Packet packet = captures.next();
            if (packet == null) {
                ended = true;
            } else {
                take(packet);
            }
        }
        return twins.without(batch);
    }

    public boolean hasEnded() {
        return ended;
    }

    /** Bytes of packets that no box would handle. They count as crossing unchanged. */
    public long bypassingBytes() {
        return bypassingBytes;
    }

    /** Bytes that the snap length cut off. */
    public long missingBytes() {
        return missingBytes;
    }

    public Instant start() {
        return clock.start();
    }

    public long elapsedNs() {
        return clock.elapsedNs();
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(captures.warnings());
        if (cutPackets > 0) {
            warnings.add(
                    "The snap length cut " + Units.formatBytes(missingBytes) + " off "
                            + Figures.count(cutPackets, "packet")
                            + ". The figures cover only the captured bytes, and understate the savings. Capture with 'tcpdump -s 0'.");
        }
        if (segmentedPackets > 0) {
            warnings.add(
                    "Offloads left " + Figures.count(segmentedPackets, "packet") + " above the MTU of " + mtu
                            + ". These were segmented as a box would, so the link carries more headers than the capture holds.");
        }
        if (oversizedPackets > 0) {
            warnings.add(
                    Figures.count(oversizedPackets, "packet") + " above the MTU of " + mtu
                            + " could not be segmented, and count as crossing unchanged. For a link with jumbo frames, give --mtu.");
        }
        if (encodedPackets > 0) {
            warnings.add(Figures.count(encodedPackets, "packet")
                    + " had Refrain's own EtherType, and count as crossing unchanged."
                    + " Capture on the LAN side, or read this file with 'refrain inspect'.");
        }
        if (twins.leftOut() > 0) {
            warnings.add(Figures.count(twins.leftOut(), "packet")
                    + " came twice, as from a mirror port that copies both ways."
                    + " Counting such duplicates overstates the savings, so they were left out.");
        }
        if (clock.jumps() > 0) {
            warnings.add("The timestamps jump in " + Figures.count(clock.jumps(), "place")
                    + ", which the time axis closes up.");
        }
        return warnings;
    }

    private void take(Packet packet) {
        long elapsedNs = clock.advanceTo(packet.timeNs());
        Frame frame = packet.frame();
        if (packet.missingBytes() > 0) {
            cutPackets++;
            missingBytes += packet.missingBytes();
        }
        if (!packet.hasFrame()) {
            bypassingBytes += packet.capturedBytes();
            return;
        }
        Flow flow = Flow.of(frame, packet.heading());
        if (flow.service().protocol() == LinkSettings.DEFAULT_ETHER_TYPE) {
            encodedPackets++;
            bypassingBytes += Ethernet.padded(frame.length());
            return;
        }
        int before = batch.size();
        if (repair.finish(frame, 0, finished -> add(finished, elapsedNs, flow)) == OffloadRepair.Outcome.TOO_LONG) {
            oversizedPackets++;
            bypassingBytes += frame.length();
        } else if (batch.size() > before + 1) {
            segmentedPackets++;
        }
    }

    private void add(Frame finished, long elapsedNs, Flow flow) {
        int length = Ethernet.padded(finished.length());
        Frame frame = new Frame(length).set(finished).setLength(length);
        boolean hasPayload = layout.parse(frame, true);
        int start = hasPayload ? layout.payloadStart() : length;
        int end = hasPayload ? layout.payloadEnd() : length;
        batch.add(new Crossing(
                frame, elapsedNs, flow, start, end - start, entropy.looksRandom(frame.bytes(), start, end - start)));
        batchBytes += length;
    }
}
