package org.refrain.node;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;

/** Tells the peer which addresses are on this LAN, so that it can tell them from those of devices in between. */
final class Claims {
    /** That an address spoke on the LAN, and when. */
    record Claim(long address, long spokeNs) {}

    private static final int CAPACITY = 4096;
    private static final int MAX_WAITING = 1024;
    private static final int MAX_PER_NOTE = 64;
    private static final long MIN_GAP_NS = 100 * Moment.MILLISECOND;

    private final AddressTable claimed;
    private final Deque<Claim> waiting = new ArrayDeque<>();
    private final Moment sent = new Moment();

    Claims(long salt) {
        claimed = new AddressTable(CAPACITY, Neighbours.CLAIM_LIFETIME_NS / 2, salt);
    }

    void onLanFrame(Frame frame, long nowNs) {
        long source = Ethernet.source(frame);
        if (waiting.size() < MAX_WAITING && claimed.find(source, nowNs) == AddressTable.ABSENT) {
            claimed.note(source, nowNs);
            waiting.add(new Claim(source, nowNs));
        }
    }

    long dueNs(long nowNs) {
        return waiting.isEmpty() ? Half.NEVER : sent.plus(MIN_GAP_NS, nowNs);
    }

    /** The claims for one note. */
    List<Claim> take(long nowNs) {
        List<Claim> taken = new ArrayList<>();
        while (taken.size() < MAX_PER_NOTE && !waiting.isEmpty()) {
            taken.add(waiting.remove());
        }
        sent.mark(nowNs);
        return taken;
    }

    /** They are made again, since their hosts may not speak again in time. */
    void onLost(List<Claim> lost) {
        lost.forEach(waiting::addFirst);
    }
}
