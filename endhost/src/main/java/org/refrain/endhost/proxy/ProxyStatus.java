package org.refrain.endhost.proxy;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of one end of the proxy.
 *
 * @param problem the latest thing that went wrong, with its cure
 */
public record ProxyStatus(
        Map<ProxyCounter, Long> counters, @Nullable Problem problem) {
    public record Problem(String text, Instant time) {}

    public long get(ProxyCounter counter) {
        return counters.getOrDefault(counter, 0L);
    }

    public double sentSavedPercent() {
        return savedPercent(get(ProxyCounter.SENT_PAYLOAD_BYTES), get(ProxyCounter.SENT_WIRE_BYTES));
    }

    public double receivedSavedPercent() {
        return savedPercent(get(ProxyCounter.RECEIVED_PAYLOAD_BYTES), get(ProxyCounter.RECEIVED_WIRE_BYTES));
    }

    /** Rounded to two decimals. */
    private static double savedPercent(long payloadBytes, long wireBytes) {
        return payloadBytes == 0 ? 0 : Math.round(10_000.0 * (payloadBytes - wireBytes) / payloadBytes) / 100.0;
    }
}
