package org.refrain.common.bundle;

/** What the receiving end knows of the peer's bundles. One is settled once it has arrived, or will not. */
public interface Settlement {
    boolean isSettled(long bundle);

    /** All bundles below this one are settled. */
    long settledBelow();
}
