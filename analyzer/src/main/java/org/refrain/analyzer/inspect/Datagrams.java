package org.refrain.analyzer.inspect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.link.wire.Ack;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

/** Protocol 2's datagrams in words. Their numbers are the low 16 bits, as on the wire. */
final class Datagrams {
    /** What a datagram is, and its fields. */
    record Description(String kind, String details) {}

    private static final int SEAL_BYTES = 4;
    private static final int KEYED_SEAL_BYTES = 8;
    /** Each session gives each end a new address. */
    private static final int REMEMBERED_SENDERS = 8;

    private final Datagram datagram = new Datagram();
    private final Map<Long, BundleReader> senders = new LRUMap<>(REMEMBERED_SENDERS);
    private boolean keyed;

    /** No datagram says whether its seal is keyed. Control frames do, and the length of a ping or a bare ack shows it. */
    void setKeyed(boolean isKeyed) {
        keyed = isKeyed;
    }

    Description describe(Frame frame, int start, boolean cut) {
        String sender = Ethernet.format(Ethernet.source(frame));
        if (cut) {
            return new Description("cut", sender + " by the snap length");
        }
        if (frame.length() - start > BundleReader.MAX_DATAGRAM_BYTES || !parse(frame, start)) {
            return new Description("malformed", sender + " in a datagram's fields");
        }
        int number = Datagram.lowNumber(frame.bytes(), start);
        List<String> fields = new ArrayList<>(List.of(sender + " datagram " + number));
        if (datagram.hasAck()) {
            fields.add(describe(datagram.ack()));
        }
        if (datagram.hasFloor()) {
            fields.add("floor " + datagram.floor());
        }
        if (datagram.hasSegment()) {
            fields.add(describe(datagram.segment()));
        }
        if (datagram.hasRepair()) {
            fields.add(describe(datagram.repair()));
        }
        List<String> bundles = senders.computeIfAbsent(Ethernet.source(frame), unused -> new BundleReader())
                .add(datagram, number);
        String contents = bundles.isEmpty() ? "" : ": " + String.join("; ", bundles);
        return new Description(kind(), String.join(", ", fields) + contents + (keyed ? ", keyed" : ""));
    }

    private boolean parse(Frame frame, int start) {
        if (parse(frame, start, keyed)) {
            return true;
        }
        boolean fitsOtherSeal = parse(frame, start, !keyed) && !datagram.hasSegment() && !datagram.hasRepair();
        keyed ^= fitsOtherSeal;
        return fitsOtherSeal;
    }

    private boolean parse(Frame frame, int start, boolean withKey) {
        return datagram.parse(frame.bytes(), start, frame.length() - (withKey ? KEYED_SEAL_BYTES : SEAL_BYTES));
    }

    private String kind() {
        if (datagram.hasSegment()) {
            return datagram.segment().isFiller() ? "size_probe" : "segment";
        }
        if (datagram.hasRepair()) {
            return "fec";
        }
        return datagram.wantsAckSoon() ? "ping" : "ack";
    }

    private static String describe(Ack ack) {
        int missing = Arrays.stream(ack.missing, 0, ack.ranges).sum();
        return "acks " + ack.largest
                + (missing == 0 ? "" : " and lacks " + Figures.count(missing, "segment") + " from " + ack.floor);
    }

    private static String describe(Repair repair) {
        return "repairs " + Figures.count(repair.count, repair.timely ? "timely symbol" : "symbol") + " from "
                + repair.first;
    }

    private static String describe(Segment segment) {
        String fields = "segment " + segment.number + (segment.has(Segment.RESENT) ? " again" : "") + " of "
                + Figures.count(segment.length(), "byte");
        if (segment.has(Segment.PROTECTED)) {
            fields += (segment.has(Segment.TIMELY) ? ", timely symbol " : ", symbol ") + segment.symbol;
        }
        return fields;
    }
}
