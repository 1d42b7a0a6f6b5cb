package org.refrain.appliance.status;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.refrain.common.Internal;
import org.refrain.common.stats.DirectionStatus;

/**
 * A snapshot of one running daemon.
 *
 * @param settings the few settings that identify it, such as its ports, in the order to show them
 * @param warnings what is wrong at present, each as a cause and a cure
 * @param outbound for a hub, of all spokes together
 * @param peers a hub's spokes, or the one peer of any other daemon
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
        DirectionStatus inbound,
        @Internal List<PeerStatus> peers) {
    private static final String HUB = "hub";

    @Internal
    public Status {
        peers = List.copyOf(peers);
    }

    /** For a daemon with one peer. */
    public Status(
            String name,
            String role,
            String version,
            Duration uptime,
            boolean forwarding,
            Map<String, String> settings,
            List<String> warnings,
            DirectionStatus outbound,
            DirectionStatus inbound) {
        this(
                name,
                role,
                version,
                uptime,
                forwarding,
                settings,
                warnings,
                outbound,
                inbound,
                List.of(PeerStatus.only(outbound, inbound)));
    }

    /** For a daemon with one peer, of which more is known than its two directions. */
    @Internal
    public static Status ofLink(
            String name,
            String role,
            Duration uptime,
            boolean forwarding,
            Map<String, String> settings,
            List<String> warnings,
            PeerStatus peer) {
        return new Status(
                name,
                role,
                ownVersion(),
                uptime,
                forwarding,
                settings,
                warnings,
                peer.outbound(),
                peer.inbound(),
                List.of(peer));
    }

    @Internal
    public static Status ofHub(
            String name,
            Duration uptime,
            Map<String, String> settings,
            List<String> warnings,
            List<PeerStatus> spokes) {
        DirectionStatus outbound = Fleet.total(spokes, Direction.OUTBOUND);
        DirectionStatus inbound = Fleet.total(spokes, Direction.INBOUND);
        return new Status(name, HUB, ownVersion(), uptime, true, settings, warnings, outbound, inbound, spokes);
    }

    /** The version of this code, for the snapshots that it makes. */
    public static String ownVersion() {
        return Objects.requireNonNullElse(Status.class.getPackage().getImplementationVersion(), "unreleased");
    }

    public DirectionStatus of(Direction direction) {
        return direction == Direction.OUTBOUND ? outbound : inbound;
    }

    @Internal
    public boolean isHub() {
        return role.equals(HUB);
    }

    /** The one peer, or all of a hub's spokes as if they were one. */
    @Internal
    public PeerStatus total() {
        return isHub() ? PeerStatus.only(outbound, inbound) : peers.get(0);
    }

    @Internal
    public Optional<PeerStatus> spoke(String wanted) {
        return peers.stream()
                .filter(peer -> isHub() && peer.name().equals(wanted))
                .findFirst();
    }
}
