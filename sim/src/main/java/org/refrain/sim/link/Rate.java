package org.refrain.sim.link;

/** A capacity in bits a second. A frame keeps the rate at which it started. */
final class Rate extends Capacity {
    static final long UNLIMITED = Long.MAX_VALUE;

    private final Timeline steps;

    Rate(Timeline steps) {
        this.steps = steps;
    }

    Timeline steps() {
        return steps;
    }

    @Override
    long bitsPerSecond() {
        return steps.at(0);
    }

    @Override
    Transmitter newTransmitter() {
        return (startNs, bytes) -> startNs + bytes * 8_000_000_000L / steps.at(startNs);
    }
}
