package org.refrain.sim.link;

/** How fast a link sends. */
abstract sealed class Capacity permits Rate, CapacityTrace {
    interface Transmitter {
        /** When a frame has been sent, if it starts then. No frame starts before the last one has finished. */
        long finishNs(long startNs, int bytes);
    }

    abstract long bitsPerSecond();

    abstract Transmitter newTransmitter();
}
