package org.refrain.link;

/** How hard the link tries to get a bundle across, from least to most. */
public enum Reliability {
    /** Sent once. */
    NONE,
    /** Repaired only while a call could still use it. */
    TIMELY,
    /** Sent again for a few round trips, but not worth repair datagrams. */
    UNHURRIED,
    /** Repaired for a few round trips, in the quickest way. */
    FULL
}
