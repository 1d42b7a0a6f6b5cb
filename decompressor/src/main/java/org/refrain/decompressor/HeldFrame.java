package org.refrain.decompressor;

import org.refrain.common.frame.Frame;

/** A frame that cannot leave yet: it lacks payloads, or an earlier frame of its flow does. */
final class HeldFrame {
    final int flow;
    /** It rises in the order of arrival. */
    final long serial;
    /** How many of the payloads that it waits for have not come. */
    int lacking;
    /** A frame that fails its check gets one round of repairs. If it fails again, the frame itself is damaged. */
    boolean failedCheck;

    /** The end of the name of its own payload, or -1. */
    int nameSuffix = -1;

    long deadlineNs;
    /** The position of the oldest payload that it names and that was there. */
    long oldestFound = Long.MAX_VALUE;

    private Frame frame;
    private boolean waiting;

    HeldFrame(int flow, long serial, Frame frame, boolean waiting) {
        this.flow = flow;
        this.serial = serial;
        this.frame = copy(frame);
        this.waiting = waiting;
    }

    /** Encoded while it waits, then the original, or empty if it was given up. */
    Frame frame() {
        return frame;
    }

    boolean isWaiting() {
        return waiting;
    }

    void settle(Frame result) {
        frame = copy(result);
        waiting = false;
    }

    private static Frame copy(Frame frame) {
        return new Frame(frame.length()).set(frame);
    }
}
