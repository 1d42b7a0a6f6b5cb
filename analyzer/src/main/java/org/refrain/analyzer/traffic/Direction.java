package org.refrain.analyzer.traffic;

/** The two ways across the link, as seen from the local side. */
public enum Direction {
    OUTBOUND,
    INBOUND
}
