package org.refrain.bench.sim;

import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;

/** Judges what leaves a LAN port. It knows frames by a 64-bit hash that has nothing in common with their check. */
final class Oracle {
    private final Set<Long> offered = new HashSet<>();
    /** A frame that is not encoded crosses with whatever damage the link did to it, as on a cable. */
    private final Set<Long> crossedPlain = new HashSet<>();

    private final int[] lastSerials = new int[Traffic.FLOWS];
    private final boolean linkKeepsOrder;
    private long delivered;

    Oracle(boolean linkKeepsOrder) {
        this.linkKeepsOrder = linkKeepsOrder;
    }

    void onOffered(Frame frame) {
        offered.add(hash(frame));
    }

    void onArrival(Frame frame) {
        if (Bytes.u16(frame.bytes(), Ethernet.typeOffset(frame)) != LinkSettings.DEFAULT_ETHER_TYPE) {
            crossedPlain.add(hash(frame));
        }
    }

    void onDelivered(Frame frame) {
        delivered++;
        long hash = hash(frame);
        if (!offered.contains(hash) && !crossedPlain.contains(hash)) {
            throw new AssertionError("a wrong frame left: " + HexFormat.of().formatHex(frame.toByteArray()));
        }
        if (linkKeepsOrder) {
            int flow = Traffic.flowOf(frame);
            if (Traffic.serialOf(frame) <= lastSerials[flow]) {
                throw new AssertionError("frame " + Traffic.serialOf(frame) + " left after " + lastSerials[flow]);
            }
            lastSerials[flow] = Traffic.serialOf(frame);
        }
    }

    long delivered() {
        return delivered;
    }

    /** VLAN tags are left out: they cross in the clear, where the link may change them. */
    private static long hash(Frame frame) {
        byte[] bytes = frame.bytes();
        long hash = mix(mix(frame.length(), Bytes.i64(bytes, 0)), Bytes.i64(bytes, 4));
        for (int at = Ethernet.typeOffset(frame); at < frame.length() - Long.BYTES; at += Long.BYTES) {
            hash = mix(hash, Bytes.i64(bytes, at));
        }
        return mix(hash, Bytes.i64(bytes, frame.length() - Long.BYTES));
    }

    private static long mix(long hash, long word) {
        long mixed = (hash ^ word) * 0xD6E8_FEB8_6659_FD93L;
        return mixed ^ (mixed >>> 32);
    }
}
