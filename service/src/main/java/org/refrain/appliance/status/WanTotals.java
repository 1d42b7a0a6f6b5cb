package org.refrain.appliance.status;

import org.refrain.common.Internal;

/**
 * Running totals of all bytes that crossed the WAN to and from one peer.
 *
 * @param meter one word that names what counted them. Totals from the same meter can be subtracted, even across a
 *     restart of the daemon.
 */
@Internal
public record WanTotals(String meter, long sentBytes, long receivedBytes) {
    /** The meter of totals that start at zero with the daemon. */
    public static final String THIS_RUN = "-";
}
