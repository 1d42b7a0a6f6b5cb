package org.refrain.appliance.status;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** A status as people read it. */
public final class StatusText {
    private final StringBuilder text = new StringBuilder();

    private StatusText() {}

    /** The page that {@code refrain stats} prints. */
    public static String page(Status status) {
        StatusText page = new StatusText();
        page.addHeading(status);
        for (Direction direction : Direction.values()) {
            page.addDirection(direction, status.of(direction));
        }
        return page.text.toString();
    }

    /** One line, for {@code systemctl status}. */
    public static String summary(Status status) {
        StringJoiner line = new StringJoiner("; ");
        status.warnings().forEach(line::add);
        for (Direction direction : Direction.values()) {
            DirectionStatus one = status.of(direction);
            if (one.state() != PeerState.PASS_THROUGH) {
                line.add(format(
                        "%s %s, saved %.1f%% of %s",
                        Units.label(direction),
                        words(one.state()),
                        direction.savedPercent(one.counters()),
                        Units.formatBytes(direction.lanBytes(one.counters()))));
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

    private void addHeading(Status status) {
        text.append(format("%s: %s, running for %s\n", status.name(), status.role(), age(status.uptime())));
        status.settings().forEach((key, value) -> row(key, "%s", value));
        status.warnings().forEach(warning -> row("warning", "%s", warning));
    }

    private void addDirection(Direction direction, DirectionStatus status) {
        Counters counters = status.counters();
        text.append(format("\n%s (%s)\n", Units.label(direction), direction.path()));
        long roundTripMicros = status.state() == PeerState.UP ? counters.get(Counter.ROUND_TRIP_MICROS) : 0;
        row("state", roundTripMicros == 0 ? "%s" : "%s, round trip %.1f ms", peer(status), roundTripMicros / 1e3);
        row("in", "%s in %,d frames", bytes(counters, Counter.BYTES_IN), counters.get(Counter.FRAMES_IN));
        row("out", "%s in %,d frames", bytes(counters, Counter.BYTES_OUT), counters.get(Counter.FRAMES_OUT));
        if (status.state() != PeerState.PASS_THROUGH) {
            addSavings(direction, counters);
            addDictionary(counters);
            addNotes(direction, counters);
        }
        addDrops(counters);
    }

    private void addSavings(Direction direction, Counters counters) {
        long control = counters.get(Counter.CONTROL_BYTES_SENT) + counters.get(Counter.CONTROL_BYTES_RECEIVED);
        row(
                "saved",
                "%.1f%% (%s, net of %s of control frames)",
                direction.savedPercent(counters),
                Units.formatBytes(counters.netSavedBytes()),
                Units.formatBytes(control));
        row(
                "saved by",
                "whole repeats %s, partial repeats %s, compression %s",
                bytes(counters, Counter.SAVED_WHOLE_BYTES),
                bytes(counters, Counter.SAVED_PARTIAL_BYTES),
                bytes(counters, Counter.SAVED_COMPRESSION_BYTES));
    }

    private void addDictionary(Counters counters) {
        row("hit rate", "%.1f%% of %,d payloads", Direction.hitPercent(counters), counters.get(Counter.PAYLOADS));
        row(
                "dictionary",
                "%.1f%% of %s, %,d entries, %,d evictions",
                Direction.percent(
                        counters.get(Counter.DICTIONARY_USED_BYTES), counters.get(Counter.DICTIONARY_CAPACITY_BYTES)),
                bytes(counters, Counter.DICTIONARY_CAPACITY_BYTES),
                counters.get(Counter.DICTIONARY_ENTRIES),
                counters.get(Counter.EVICTIONS));
        row(
                "recovery",
                "%s",
                Stream.of(Counter.REJECTS, Counter.REPAIRS, Counter.CHECK_FAILURES, Counter.COLLISIONS, Counter.RESETS)
                        .map(counter -> format("%s %,d", words(counter), counters.get(counter)))
                        .collect(Collectors.joining(", ")));
    }

    /** The reasons for saving less than might be hoped. */
    private void addNotes(Direction direction, Counters counters) {
        double opaque = Direction.percent(counters.get(Counter.INCOMPRESSIBLE_BYTES), direction.lanBytes(counters));
        if (opaque >= 10) {
            row("note", "%.0f%% of the traffic was new, and encrypted or already compressed", opaque);
        }
        if (counters.get(Counter.EXCLUDED_FRAMES) > 0) {
            row("note", "%,d frames matched --exclude", counters.get(Counter.EXCLUDED_FRAMES));
        }
        if (counters.get(Counter.CAUTIOUS) > 0) {
            row("note", "after a loss or a crash, only confirmed payloads are referred to");
        }
        if (counters.get(Counter.EFFORT_REDUCTION) > 0) {
            row("note", "effort is cut back for lack of CPU (step %d)", counters.get(Counter.EFFORT_REDUCTION));
        }
    }

    private void addDrops(Counters counters) {
        List<Counter> causes = Stream.of(Counter.values())
                .filter(counter -> counter.kind() == Counter.Kind.DROP && counters.get(counter) > 0)
                .toList();
        if (causes.isEmpty()) {
            row("dropped", "none");
        }
        causes.forEach(cause -> row("dropped", "%,d: %s", counters.get(cause), cause.description()));
    }

    private void row(String label, String pattern, Object... values) {
        text.append(format("  %-11s %s\n", label, format(pattern, values)));
    }

    private static String bytes(Counters counters, Counter counter) {
        return Units.formatBytes(counters.get(counter));
    }

    private static String words(Enum<?> constant) {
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

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
