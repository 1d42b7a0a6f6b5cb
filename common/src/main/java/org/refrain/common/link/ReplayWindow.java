package org.refrain.common.link;

/** Lets each control frame of a session through once, even if it is up to 63 places late. */
public final class ReplayWindow {
    private int highest;
    private long seen;

    /** Starts a session at this counter, and refuses everything before it. */
    public void startAt(int counter) {
        highest = counter;
        seen = -1;
    }

    public boolean accept(int counter) {
        int ahead = counter - highest;
        if (ahead > 0) {
            seen = (ahead < Long.SIZE ? seen << ahead : 0) | 1;
            highest = counter;
            return true;
        }
        if (ahead <= -Long.SIZE || ((seen >>> -ahead) & 1) != 0) {
            return false;
        }
        seen |= 1L << -ahead;
        return true;
    }
}
