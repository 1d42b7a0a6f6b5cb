package org.refrain.analyzer.tally;

import java.util.List;
import java.util.stream.IntStream;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Direction;
import org.refrain.analyzer.traffic.Flow;
import org.refrain.analyzer.traffic.Service;
import org.refrain.analyzer.traffic.Sides;

/** Books what each frame cost on the WAN under its direction, protocol, port, hosts, length and time. */
public final class CostTally {
    /** The upper ends of the classes of payload length. The packet scheme starts at 500. */
    private static final int[] LENGTHS = {99, 249, 499, 749, 999, 1249, 1500, 65_535};

    private final Sides sides;
    private final Volume outbound = new Volume();
    private final Volume inbound = new Volume();
    private final Ranking<Service> protocols = new Ranking<>();
    private final Ranking<Service> ports = new Ranking<>();
    private final Ranking<Flow.HostPair> hostPairs = new Ranking<>();
    private final Timeline timeline = new Timeline();
    private final long[] payloadBytes = new long[LENGTHS.length];
    private final long[] repeatedBytes = new long[LENGTHS.length];
    private long opaqueBytes;
    private long oneSidedBytes;

    public CostTally(Sides sides) {
        this.sides = sides;
    }

    /** Takes what was sent for the frame, and how much less that was because of repeats. */
    public void add(Crossing crossing, long sentBytes, long savedByRepeats) {
        Flow flow = crossing.flow();
        (sides.directionOf(flow) == Direction.OUTBOUND ? outbound : inbound).add(crossing, sentBytes);
        protocols.add(new Service(flow.service().protocol(), 0), crossing, sentBytes);
        ports.add(flow.service(), crossing, sentBytes);
        hostPairs.add(flow.hostPair(), crossing, sentBytes);
        timeline.add(crossing, sentBytes);
        int lengths = 0;
        while (crossing.payloadBytes() > LENGTHS[lengths]) {
            lengths++;
        }
        payloadBytes[lengths] += crossing.payloadBytes();
        repeatedBytes[lengths] += savedByRepeats;
        opaqueBytes += crossing.opaque() ? crossing.length() : 0;
        oneSidedBytes += sides.separates(flow) ? 0 : crossing.length();
    }

    public long plainBytes() {
        return outbound.plainBytes() + inbound.plainBytes();
    }

    public long opaqueBytes() {
        return opaqueBytes;
    }

    /** Bytes between two hosts of the same side. */
    public long oneSidedBytes() {
        return oneSidedBytes;
    }

    public Breakdown breakdown(String scheme, boolean dictionaryFilled, List<Breakdown.Size> sizes) {
        List<Breakdown.Lengths> lengths = IntStream.range(0, LENGTHS.length)
                .mapToObj(i -> new Breakdown.Lengths(
                        i == 0 ? 1 : LENGTHS[i - 1] + 1, LENGTHS[i], payloadBytes[i], repeatedBytes[i]))
                .toList();
        return new Breakdown(
                scheme,
                dictionaryFilled,
                List.of(outbound.named("outbound"), inbound.named("inbound")),
                protocols.top(),
                ports.top(),
                hostPairs.top(),
                lengths,
                sizes,
                timeline.intervals());
    }
}
