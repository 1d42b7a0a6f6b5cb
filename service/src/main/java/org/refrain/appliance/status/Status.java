package org.refrain.appliance.status;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.refrain.common.stats.DirectionStatus;

/**
 * A snapshot of one running daemon.
 *
 * @param settings the few settings that identify it, such as its ports, in the order to show them
 * @param warnings what is wrong at present, each as a cause and a cure
 */
public record Status(
        String name,
        String role,
        String version,
        Duration uptime,
        boolean forwarding,
        Map<String, String> settings,
        List<String> warnings,
        DirectionStatus outbound,
        DirectionStatus inbound) {

    /** The version of this code, for the snapshots that it makes. */
    public static String ownVersion() {
        return Objects.requireNonNullElse(Status.class.getPackage().getImplementationVersion(), "unreleased");
    }

    public DirectionStatus of(Direction direction) {
        return direction == Direction.OUTBOUND ? outbound : inbound;
    }
}
