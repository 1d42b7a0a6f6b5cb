package org.refrain.cli.setup;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.refrain.appliance.status.Health;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.common.Failure;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** Whether a link that has just started comes up. Only the daemons' own handshake compares all of their settings. */
final class FirstContact {
    static final Duration PATIENCE = Duration.ofSeconds(8);
    /** For a peer that is not expected yet. */
    static final Duration GLANCE = Duration.ofSeconds(4);

    private static final Duration PAUSE = Duration.ofMillis(200);
    private static final Set<PeerState> MISMATCHES = EnumSet.of(
            PeerState.ROLE_MISMATCH,
            PeerState.DICTIONARY_MISMATCH,
            PeerState.ETHERTYPE_MISMATCH,
            PeerState.KEY_MISMATCH,
            PeerState.VERSION_MISMATCH);

    private FirstContact() {}

    /** Returns a sentence on the link as soon as it is up, or when the time is. Throws if the ends disagree. */
    static String await(Supplier<PeerStatus> daemon, Duration patience, ConfigFolder files) {
        long endNs = System.nanoTime() + patience.toNanos();
        while (true) {
            PeerStatus peer = daemon.get();
            Optional<DirectionStatus> mismatch = Stream.of(peer.outbound(), peer.inbound())
                    .filter(direction -> MISMATCHES.contains(direction.state()))
                    .findFirst();
            if (mismatch.isPresent()) {
                String detail = mismatch.get().detail();
                PeerState state = mismatch.get().state();
                String change = state == PeerState.KEY_MISMATCH
                        ? "put the other end's key in " + files.key()
                        : "edit " + files.config();
                throw new Failure(
                        state.advice() + (detail.isEmpty() ? "" : " (" + detail + ")"),
                        "to change this end, " + change + " and restart " + Systemd.unit(files.name()));
            }
            Health health = Health.of(peer);
            if (health.level() != Health.Level.DOWN) {
                return health.sentence();
            } else if (System.nanoTime() >= endNs) {
                return "The link is not up yet. " + health.sentence();
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }
}
