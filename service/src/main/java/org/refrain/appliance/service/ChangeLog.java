package org.refrain.appliance.service;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.PeerStatus;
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
            Counter.DROP_LATE,
            Counter.DROP_NO_PEER,
            Counter.DROP_PORT_DOWN,
            Counter.DROP_TOO_LONG);

    private final Journal journal;
    private Map<String, PeerLog> peers = new HashMap<>();
    private List<String> warnings = List.of();
    private boolean forwarding = true;

    ChangeLog(Journal journal) {
        this.journal = journal;
    }

    void add(Status status) {
        addNew("", warnings, status.warnings());
        warnings = status.warnings();
        if (!forwarding && status.forwarding()) {
            journal.info("forwarding again");
        }
        forwarding = status.forwarding();
        Map<String, PeerLog> present = new HashMap<>();
        for (PeerStatus peer : status.peers()) {
            PeerLog log = peers.containsKey(peer.name())
                    ? peers.get(peer.name())
                    : new PeerLog(status.isHub() ? "spoke " + peer.name() + ": " : "");
            log.add(peer, status.uptime());
            present.put(peer.name(), log);
        }
        peers = present;
    }

    private void addNew(String prefix, List<String> known, List<String> now) {
        now.stream().filter(warning -> !known.contains(warning)).forEach(warning -> journal.warn(prefix + warning));
    }

    private final class PeerLog {
        private final String prefix;
        private final Map<Direction, PeerState> logged = new EnumMap<>(Direction.class);
        private @Nullable PeerStatus previous;

        PeerLog(String prefix) {
            this.prefix = prefix;
        }

        void add(PeerStatus peer, Duration uptime) {
            addNew(prefix, previous == null ? List.of() : previous.warnings(), peer.warnings());
            for (Direction direction : Direction.values()) {
                Counters before = previous == null
                        ? new Counters()
                        : previous.of(direction).counters();
                // While a port is down or bypassed, the warning about that says it all.
                if (forwarding) {
                    addState(direction, peer.of(direction), uptime);
                }
                addDrops(
                        prefix + Units.label(direction),
                        before,
                        peer.of(direction).counters());
            }
            previous = peer;
        }

        private void addState(Direction direction, DirectionStatus now, Duration uptime) {
            // A hub's log would begin with two warnings for every key.
            boolean passing = now.state() == PeerState.CONNECTING
                    || (now.state() == PeerState.LISTENING && !prefix.isEmpty())
                    || (now.state() == PeerState.SEARCHING && uptime.compareTo(TIME_TO_MEET) < 0);
            if (passing || now.state() == PeerState.PASS_THROUGH || logged.put(direction, now.state()) == now.state()) {
                return;
            }
            String line = prefix + Units.label(direction) + ": " + StatusText.peer(now);
            if (now.state() == PeerState.UP) {
                journal.info(line);
            } else {
                journal.warn(line);
            }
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
