package org.refrain.analyzer.traffic;

/**
 * The released name of {@link ReplayPort}.
 *
 * @deprecated an intake is what admits payloads to a dictionary
 */
@Deprecated
public final class Intake extends ReplayPort {
    public Intake(CaptureSeries captures, int mtu) {
        super(captures, mtu);
    }
}
