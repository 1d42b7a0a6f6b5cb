package org.refrain.appliance.service;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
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
    private static final Duration TIME_TO_MEET = Duration.ofSeconds(5);
    /** Drops that are how a full or lossy link works, or that a warning already explains. */
    private static final Set<Counter> ORDINARY_DROPS = EnumSet.of(
            Counter.DROP_PACING,
            Counter.DROP_SEND_QUEUE,
            Counter.DROP_STALE,
            Counter.DROP_PORT_DOWN,
            Counter.DROP_TOO_LONG);

    private final Journal journal;
    private final Map<Direction, PeerState> logged = new EnumMap<>(Direction.class);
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
            Counters before =
                    previous == null ? new Counters() : previous.of(direction).counters();
            // While a port is down or bypassed, the warning about that says it all.
            if (status.forwarding()) {
                addPeer(direction, status.of(direction), status.uptime());
            }
            addDrops(Units.label(direction), before, status.of(direction).counters());
        }
        previous = status;
    }

    private void addPeer(Direction direction, DirectionStatus now, Duration uptime) {
        boolean passing = now.state() == PeerState.CONNECTING
                || (now.state() == PeerState.SEARCHING && uptime.compareTo(TIME_TO_MEET) < 0);
        if (passing || now.state() == PeerState.PASS_THROUGH || logged.put(direction, now.state()) == now.state()) {
            return;
        }
        String line = Units.label(direction) + ": " + StatusText.peer(now);
        if (now.state() == PeerState.UP) {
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
