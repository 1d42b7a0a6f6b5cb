package org.refrain.node;

import java.util.Arrays;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;

/** Tells the peer which addresses are on this LAN, so that it can tell them from those of devices in between. */
final class Claims {
    static final int ADDRESS_BYTES = 6;

    private static final int CAPACITY = 4096;
    private static final int MAX_PER_NOTE = 64;
    private static final long MIN_GAP_NS = 100 * Moment.MILLISECOND;

    private final AddressTable claimed;
    private final byte[] pending = new byte[MAX_PER_NOTE * ADDRESS_BYTES + 2];
    private final Moment sent = new Moment();
    private int pendingBytes;

    Claims(long salt) {
        claimed = new AddressTable(CAPACITY, Neighbours.CLAIM_LIFETIME_NS / 2, salt);
    }

    void onLanFrame(Frame frame, long nowNs) {
        long source = Ethernet.source(frame);
        if (pendingBytes < MAX_PER_NOTE * ADDRESS_BYTES && claimed.find(source, nowNs) == AddressTable.ABSENT) {
            claimed.note(source, nowNs);
            Bytes.put64(pending, pendingBytes, source << 16);
            pendingBytes += ADDRESS_BYTES;
        }
    }

    long dueNs(long nowNs) {
        return pendingBytes == 0 ? Half.NEVER : sent.plus(MIN_GAP_NS, nowNs);
    }

    byte[] take(long nowNs) {
        byte[] addresses = Arrays.copyOf(pending, pendingBytes);
        pendingBytes = 0;
        sent.mark(nowNs);
        return addresses;
    }

    /** A note was lost, so every address is claimed again when it next speaks. */
    void onLost() {
        claimed.clear();
    }
}
