package org.refrain.analyzer.inspect;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;
import org.jspecify.annotations.Nullable;
import org.refrain.link.fec.RepairDecoder;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Segment;

/** Joins one sender's segments into bundles, from wherever the capture starts, and rebuilds lost ones from repairs. */
final class BundleReader {
    static final int MAX_DATAGRAM_BYTES = 9000;

    private static final int REMEMBERED_SEGMENTS = 1024;

    private final Map<Long, Segment> segments = new LRUMap<>(REMEMBERED_SEGMENTS);
    private final BundleText text = new BundleText();
    private final RepairDecoder timelyRepairs = new RepairDecoder(MAX_DATAGRAM_BYTES);
    private final RepairDecoder bulkRepairs = new RepairDecoder(MAX_DATAGRAM_BYTES);
    private long latestDatagram = Numbers.NONE;
    /** Segments count from here, so that none is negative. Only their differences matter. */
    private long latest = 1L << Integer.SIZE;

    /** Returns the bundles that this datagram makes whole, in words. */
    List<String> add(Datagram datagram, int lowNumber) {
        List<String> whole = new ArrayList<>();
        Segment segment = datagram.segment();
        if (datagram.hasSegment()) {
            add(segment, whole);
        }
        latestDatagram = Numbers.expand(lowNumber, latestDatagram == Numbers.NONE ? lowNumber : latestDatagram);
        if (datagram.hasRepair()) {
            RepairDecoder decoder = datagram.repair().timely ? timelyRepairs : bulkRepairs;
            decoder.onRepair(datagram.repair(), latestDatagram);
            recover(decoder, whole);
        } else if (datagram.hasSegment() && segment.has(Segment.PROTECTED)) {
            RepairDecoder decoder = segment.has(Segment.TIMELY) ? timelyRepairs : bulkRepairs;
            decoder.onSegment(segment, latestDatagram);
            recover(decoder, whole);
        }
        return whole;
    }

    private void recover(RepairDecoder decoder, List<String> whole) {
        for (Segment segment = decoder.poll(); segment != null; segment = decoder.poll()) {
            add(segment, whole);
        }
    }

    private void add(Segment read, List<String> whole) {
        latest = Numbers.expand((int) read.number, latest);
        Segment segment = new Segment();
        segment.bytes = new byte[read.length()];
        segment.copy(read);
        segments.put(latest, segment);
        if (segment.has(Segment.CONTINUES)) {
            long first = latest - 1;
            while (isMiddle(segments.get(first))) {
                first--;
            }
            join(first, latest, whole);
        }
        join(latest, latest, whole);
    }

    /** Adds the bundle that begins in segment {@code first}, if it is all here and reaches segment {@code reaching}. */
    private void join(long first, long reaching, List<String> whole) {
        Segment segment = segments.get(first);
        if (segment == null || !segment.has(Segment.BEGINS)) {
            return;
        }
        ByteArrayOutputStream bundle = new ByteArrayOutputStream();
        bundle.write(segment.bytes, segment.split, segment.end - segment.split);
        long last = first;
        for (boolean more = segment.has(Segment.UNFINISHED); more; more = isMiddle(segment)) {
            segment = segments.get(++last);
            if (segment == null || !segment.has(Segment.CONTINUES)) {
                return;
            }
            bundle.write(segment.bytes, 0, segment.split);
        }
        if (last >= reaching) {
            whole.add(text.describe(first, bundle.toByteArray()));
        }
    }

    private static boolean isMiddle(@Nullable Segment segment) {
        return segment != null
                && segment.has(Segment.CONTINUES)
                && segment.has(Segment.UNFINISHED)
                && !segment.has(Segment.BEGINS);
    }
}
