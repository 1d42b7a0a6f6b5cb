package org.refrain.link;

/** Hears the fate of each bundle that was sent, once. */
public interface DeliveryListener {
    void onDelivered(long bundle);

    /** The bundle will not be sent again. It may have arrived, or may yet. */
    void onGivenUp(long bundle);
}
