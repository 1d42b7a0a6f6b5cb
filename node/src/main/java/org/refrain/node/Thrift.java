package org.refrain.node;

import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counters;

/**
 * Keeps sparse traffic from costing more than on a cable. A lone short frame saves less than its acknowledgement costs, so
 * such frames take the link only while savings, and a hundredth of the traffic, have paid for that.
 */
final class Thrift {
    private static final int FIRST_BALANCE_BYTES = 2048;
    private static final int MAX_BALANCE_BYTES = 16 << 10;
    /** A long frame may repeat or compress, which only the link can find out. It may go this far into debt. */
    private static final int OVERDRAFT_BYTES = 2048;

    private static final int LONG_FRAME_BYTES = 256;
    private static final int ACK_BYTES = 60;
    /** Keepalives and repairs since the last frame are not that frame's doing. */
    private static final int MAX_COST_BYTES = 2 * ACK_BYTES;

    private static final int ALLOWANCE_DIVISOR = 100;

    private final Counters counters;
    private long netSavedBytes;
    private double balanceBytes = FIRST_BALANCE_BYTES;

    Thrift(Counters counters) {
        this.counters = counters;
        netSavedBytes = counters.netSavedBytes();
    }

    /** Takes each frame, and returns whether the link can be afforded for it. */
    boolean affords(Frame frame) {
        long gained = Math.max(-MAX_COST_BYTES, counters.netSavedBytes() - netSavedBytes);
        netSavedBytes = counters.netSavedBytes();
        balanceBytes = Math.min(MAX_BALANCE_BYTES, Math.max(-OVERDRAFT_BYTES - ACK_BYTES, balanceBytes + gained));
        balanceBytes += (double) frame.length() / ALLOWANCE_DIVISOR;
        return balanceBytes > (frame.length() < LONG_FRAME_BYTES ? 0 : -OVERDRAFT_BYTES);
    }
}
