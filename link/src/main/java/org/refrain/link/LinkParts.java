package org.refrain.link;

import org.refrain.common.stats.Counters;
import org.refrain.link.rate.RateController;
import org.refrain.link.wire.Seal;

/**
 * What a link is made of.
 *
 * @param outbound the counters of what this end sends
 * @param bufferBytes the most that is kept for repair, and likewise of bundles that have arrived in part
 */
public record LinkParts(
        Carrier carrier,
        Seal sendingSeal,
        Seal receivingSeal,
        RateController rate,
        Counters outbound,
        Counters inbound,
        int bufferBytes) {
    /** Enough for 300 Mbit/s over a geostationary link. */
    public static final int FULL_BUFFER_BYTES = 24 << 20;

    public LinkParts(
            Carrier carrier,
            Seal sendingSeal,
            Seal receivingSeal,
            RateController rate,
            Counters outbound,
            Counters inbound) {
        this(carrier, sendingSeal, receivingSeal, rate, outbound, inbound, FULL_BUFFER_BYTES);
    }
}
