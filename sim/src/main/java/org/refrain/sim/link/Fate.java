package org.refrain.sim.link;

/** What a link does with a frame. */
public enum Fate {
    CARRIED,
    TOO_LONG,
    POLICED,
    QUEUE_FULL,
    OUTAGE,
    LOST
}
