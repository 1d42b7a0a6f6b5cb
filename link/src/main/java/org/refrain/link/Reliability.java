package org.refrain.link;

/** How hard the link tries to get a bundle across, from least to most. */
public enum Reliability {
    /** Sent once. */
    NONE,
    /** Repaired only while a call could still use it. */
    TIMELY,
    /** Repaired for a few round trips. */
    FULL
}
