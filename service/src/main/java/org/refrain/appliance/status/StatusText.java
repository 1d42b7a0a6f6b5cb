package org.refrain.appliance.status;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.service.talkers.Talker;
import org.refrain.service.talkers.Talkers;
import org.refrain.service.usage.Volume;

/** A status as people read it. */
public final class StatusText {
    private final Screen screen = new Screen();
    private final boolean brief;

    private StatusText(Status status, @Nullable PeerStatus spoke, boolean brief) {
        this.brief = brief;
        screen.line("%s: %s, running for %s", status.name(), status.role(), age(status.uptime()));
        screen.line("  %s", (spoke == null ? Health.of(status) : Health.of(spoke)).sentence());
        addAbout(status.warnings(), status.settings());
        if (spoke != null) {
            addPeer("spoke: " + spoke.name(), spoke);
        } else if (!status.isHub()) {
            PeerStatus peer = status.total();
            addPeer(
                    "peer: "
                            + peer.working()
                                    .findFirst()
                                    .map(one -> one.detail().replaceFirst("^peer ", ""))
                                    .orElse("none"),
                    peer);
        } else if (brief) {
            screen.line("");
            Fleet.worstFirst(status.peers())
                    .forEach(each -> screen.columns(each.name(), state(each), saved(each.traffic())));
        } else {
            Fleet.worstFirst(status.peers()).forEach(this::addSpoke);
        }
    }

    /** The page that {@code refrain stats} prints. */
    public static String page(Status status) {
        return page(status, null);
    }

    /** With a spoke, that one in full in place of the fleet. */
    @Internal
    public static String page(Status status, @Nullable PeerStatus spoke) {
        return new StatusText(status, spoke, false).screen.text(Integer.MAX_VALUE);
    }

    /** What matters most, in at most this many rows. */
    @Internal
    public static String brief(Status status, @Nullable PeerStatus spoke, int rows) {
        return new StatusText(status, spoke, true).screen.text(rows);
    }

    /** One line, for {@code systemctl status}. */
    public static String summary(Status status) {
        StringJoiner line = new StringJoiner("; ");
        status.warnings().forEach(line::add);
        if (status.isHub()) {
            return line.add(Health.of(status).sentence()).toString();
        }
        for (Direction direction : Direction.values()) {
            PeerState state = status.of(direction).state();
            Traffic traffic = status.total().traffic(direction);
            if (state != PeerState.PASS_THROUGH) {
                String saved = ", saved " + traffic.savedShare() + " of " + Volume.format(traffic.lan());
                line.add(Units.label(direction) + " " + words(state) + (traffic.isEnoughToJudge() ? saved : ""));
            }
        }
        return line.toString();
    }

    /** The state of the peer and, unless all is well, what to do about it. */
    public static String peer(DirectionStatus status) {
        String detail = status.detail().isEmpty() ? "" : " (" + status.detail() + ")";
        String advice =
                status.state() == PeerState.UP ? "" : ": " + status.state().advice();
        return words(status.state()) + detail + advice;
    }

    private void addAbout(List<String> warnings, Map<String, String> settings) {
        warnings.forEach(warning -> screen.row("warning", warning));
        if (!brief) {
            settings.forEach(screen::row);
        }
    }

    private void addSpoke(PeerStatus spoke) {
        screen.line("");
        screen.line("spoke: %s", spoke.name());
        Health health = Health.of(spoke);
        screen.row("state", state(spoke) + (health.level() == Health.Level.WELL ? "" : ". " + health.sentence()));
        addAbout(spoke.warnings(), spoke.settings());
        screen.row(
                "WAN",
                Volume.format(spoke.traffic(Direction.OUTBOUND).wan()) + " out, "
                        + Volume.format(spoke.traffic(Direction.INBOUND).wan()) + " in");
        screen.row("saved", saved(spoke.traffic()));
        spoke.loss().ifPresent(loss -> screen.row("loss", loss.words()));
    }

    private void addPeer(String heading, PeerStatus peer) {
        screen.line("");
        long protocol = peer.working()
                .mapToLong(each -> each.counters().get(Counter.PROTOCOL))
                .max()
                .orElse(0);
        screen.line("%s%s%s", heading, protocol > 0 ? ", protocol " + protocol : "", roundTrip(peer));
        addAbout(peer.warnings(), peer.settings());
        columns("", direction -> Units.label(direction) + " (" + direction.path() + ")");
        columns("state", direction -> words(peer.of(direction).state()));
        addBytes("LAN", peer, Traffic::lan);
        addBytes("WAN", peer, Traffic::wan);
        columns("saved", direction -> saved(peer.traffic(direction)));
        if (!brief) {
            addBytes(" repeats", peer, Traffic::repeats);
            addBytes(" compression", peer, Traffic::compression);
            addBytes(" headers", peer, Traffic::headers);
            addBytes(" loss repair", peer, traffic -> -traffic.lossRepair());
            addBytes(" upkeep", peer, traffic -> -traffic.upkeep());
            columns("dictionary", direction -> dictionary(peer.of(direction).counters()));
        }
        columns("rate", direction -> rate(peer.of(direction).counters()));
        columns(
                "loss",
                direction -> Loss.of(peer.of(direction)).map(Loss::words).orElse("unknown"));
        Notes.on(peer).forEach(note -> screen.row("note", note));
        addTalkers(brief ? List.of() : peer.talkers());
    }

    private void addTalkers(List<Talker> talkers) {
        if (!talkers.isEmpty()) {
            screen.line("");
            screen.line("busiest in %s", Talkers.PERIOD);
        }
        for (Talker.Kind kind : Talker.Kind.values()) {
            String label = words(kind);
            for (Talker talker : talkers) {
                if (talker.kind() == kind) {
                    screen.row(label, String.format("%10s  %s", Volume.format(talker.bytes()), talker.name()));
                    label = "";
                }
            }
        }
    }

    private void addBytes(String label, PeerStatus peer, ToLongFunction<Traffic> bytes) {
        columns(label, direction -> Volume.format(bytes.applyAsLong(peer.traffic(direction))));
    }

    private void columns(String label, Function<Direction, String> cell) {
        screen.columns(label, cell.apply(Direction.OUTBOUND), cell.apply(Direction.INBOUND));
    }

    private static String state(PeerStatus peer) {
        return Health.state(peer) + roundTrip(peer);
    }

    private static String roundTrip(PeerStatus peer) {
        double millis = peer.roundTripMillis();
        return millis == 0 ? "" : String.format(Locale.ROOT, ", round trip %.1f ms", millis);
    }

    private static String saved(Traffic traffic) {
        if (!traffic.isEnoughToJudge()) {
            return traffic.savedShare();
        }
        String amount = Volume.format(Math.abs(traffic.saved()));
        return traffic.savedShare() + " (" + (traffic.saved() < 0 ? "cost " : "") + amount + ")";
    }

    private static String rate(Counters counters) {
        long rate = counters.get(Counter.RATE_BITS_PER_SECOND);
        return rate == 0 ? "no limit" : Units.formatBitRate((double) rate);
    }

    private static String dictionary(Counters counters) {
        long capacity = counters.get(Counter.DICTIONARY_CAPACITY_BYTES);
        double used = Direction.percent(counters.get(Counter.DICTIONARY_USED_BYTES), capacity);
        return capacity == 0
                ? "none"
                : String.format(Locale.ROOT, "%.0f%% full, of %s", used, Units.formatBytes(capacity));
    }

    static String words(Enum<?> constant) {
        return Units.label(constant).replace('_', ' ');
    }

    public static String age(Duration age) {
        if (age.toDays() > 0) {
            return age.toDays() + " d " + age.toHoursPart() + " h";
        }
        if (age.toHours() > 0) {
            return age.toHours() + " h " + age.toMinutesPart() + " min";
        }
        return (age.toMinutes() > 0 ? age.toMinutes() + " min " : "") + age.toSecondsPart() + " s";
    }
}
