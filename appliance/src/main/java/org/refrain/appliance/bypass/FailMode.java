package org.refrain.appliance.bypass;

/** What the ports do while no daemon is forwarding. */
public enum FailMode {
    /** They act as a cable. */
    OPEN,
    /** They pass nothing. */
    CLOSED
}
