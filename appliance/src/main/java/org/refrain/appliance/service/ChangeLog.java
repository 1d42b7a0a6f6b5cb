package org.refrain.appliance.service;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusText;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** Writes to the journal what changed from one status to the next, so that the forwarding thread never has to. */
final class ChangeLog {
    /** States that every start passes through, or that are chosen. */
    private static final Set<PeerState> ORDINARY_STATES =
            EnumSet.of(PeerState.UP, PeerState.SEARCHING, PeerState.CONNECTING, PeerState.PASS_THROUGH);
    /** Drops that are how a full or lossy link works, or that a warning already explains. */
    private static final Set<Counter> ORDINARY_DROPS = EnumSet.of(
            Counter.DROP_PACING,
            Counter.DROP_SEND_QUEUE,
            Counter.DROP_STALE,
            Counter.DROP_PORT_DOWN,
            Counter.DROP_TOO_LONG);

    private final Journal journal;
    private @Nullable Status previous;

    ChangeLog(Journal journal) {
        this.journal = journal;
    }

    void add(Status status) {
        List<String> known = previous == null ? List.of() : previous.warnings();
        status.warnings().stream().filter(warning -> !known.contains(warning)).forEach(journal::warn);
        if (previous != null && !previous.forwarding() && status.forwarding()) {
            journal.info("forwarding again");
        }
        for (Direction direction : Direction.values()) {
            DirectionStatus before = previous == null
                    ? new DirectionStatus(PeerState.PASS_THROUGH, "", new Counters())
                    : previous.of(direction);
            addPeer(Units.label(direction), before.state(), status.of(direction));
            addDrops(
                    Units.label(direction),
                    before.counters(),
                    status.of(direction).counters());
        }
        previous = status;
    }

    private void addPeer(String direction, PeerState before, DirectionStatus now) {
        if (now.state() == before || now.state() == PeerState.CONNECTING) {
            return;
        }
        String line = direction + " peer: " + StatusText.peer(now);
        if (ORDINARY_STATES.contains(now.state())) {
            journal.info(line);
        } else {
            journal.warn(line);
        }
    }

    private void addDrops(String direction, Counters before, Counters now) {
        for (Counter counter : Counter.values()) {
            long frames = now.get(counter) - before.get(counter);
            if (counter.kind() == Counter.Kind.DROP && frames > 0 && !ORDINARY_DROPS.contains(counter)) {
                journal.warn(direction + " frame dropped: " + counter.description(), frames);
            }
        }
    }
}
