package org.refrain.link;

import org.refrain.common.stats.Counters;
import org.refrain.link.rate.RateController;
import org.refrain.link.wire.Seal;

/**
 * What a link is made of.
 *
 * @param outbound the counters of what this end sends
 */
public record LinkParts(
        Carrier carrier,
        Seal sendingSeal,
        Seal receivingSeal,
        RateController rate,
        Counters outbound,
        Counters inbound) {}
