package org.refrain.endhost.proxy;

import java.net.ProtocolException;
import java.util.concurrent.Semaphore;
import org.refrain.endhost.cache.Block;

/**
 * Bounds what one connection may have waiting for its application, so that the link never has to stop for a slow
 * reader. The window starts small, and grows from the shared spare bytes while the application keeps up.
 */
final class ReceiveWindow {
    static final int FIRST_BYTES = 256 << 10;
    /** A sender with any credit left may go this far beyond it, so that it need not size its reads. */
    static final int MAX_OVERDRAFT_BYTES = 4 * Block.MAX_BYTES;

    private static final int MAX_BYTES = 4 << 20;
    /** A queued block takes memory beyond its bytes, so a trickle of tiny ones must use up the window too. */
    private static final int LEAST_COST = 256;

    private final Semaphore spare;
    private int size = FIRST_BYTES;
    private int queued;
    private int uncredited;

    ReceiveWindow(Semaphore spare) {
        this.spare = spare;
    }

    static int cost(int blockBytes) {
        return Math.max(LEAST_COST, blockBytes);
    }

    void onArrived(int cost) throws ProtocolException {
        if (queued + uncredited + cost > size + MAX_OVERDRAFT_BYTES) {
            throw new ProtocolException("data arrived beyond the window");
        }
        queued += cost;
    }

    /** Returns the credit to send now, or 0. */
    int onDelivered(int cost) {
        queued -= cost;
        uncredited += cost;
        if (uncredited < size / 4) {
            return 0;
        }
        int wanted = queued <= size / 2 ? Math.min(uncredited, MAX_BYTES - size) : 0;
        int growth = spare.tryAcquire(wanted) ? wanted : 0;
        int credit = uncredited + growth;
        size += growth;
        uncredited = 0;
        return credit;
    }

    void close() {
        spare.release(size - FIRST_BYTES);
    }
}
