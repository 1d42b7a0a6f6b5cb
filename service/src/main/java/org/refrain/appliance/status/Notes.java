package org.refrain.appliance.status;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.refrain.common.Internal;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.PeerState;

/** Why a link saves less than might be hoped, and what it dropped. Either end can tell this for both directions. */
@Internal
public final class Notes {
    private static final int LITTLE_PERCENT = 10;
    private static final int SMALL_FRAME_BYTES = 200;

    private Notes() {}

    /** Each note begins with the direction that it is about. */
    public static List<String> on(PeerStatus peer) {
        List<String> outbound = on(peer, Direction.OUTBOUND);
        List<String> inbound = on(peer, Direction.INBOUND);
        List<String> notes = new ArrayList<>();
        outbound.forEach(note ->
                notes.add((inbound.contains(note) ? "each way" : Units.label(Direction.OUTBOUND)) + ": " + note));
        inbound.stream()
                .filter(note -> !outbound.contains(note))
                .forEach(note -> notes.add(Units.label(Direction.INBOUND) + ": " + note));
        return notes;
    }

    private static List<String> on(PeerStatus peer, Direction direction) {
        Counters counters = peer.of(direction).counters();
        List<String> notes = new ArrayList<>();
        if (peer.of(direction).state() == PeerState.UP) {
            whyLittleIsSaved(direction, counters, peer.traffic(direction)).ifPresent(notes::add);
        } else {
            notes.add(StatusText.peer(peer.of(direction)));
        }
        if (counters.get(Counter.EXCLUDED_FRAMES) > 0) {
            notes.add(format("%,d frames matched --exclude", counters.get(Counter.EXCLUDED_FRAMES)));
        }
        if (counters.get(Counter.CAUTIOUS) > 0) {
            notes.add("after a loss or a crash, only confirmed payloads are referred to");
        }
        if (counters.get(Counter.EFFORT_REDUCTION) > 0) {
            notes.add(format("effort is cut back for lack of CPU (step %d)", counters.get(Counter.EFFORT_REDUCTION)));
        }
        for (Counter cause : Counter.values()) {
            if (cause.kind() == Counter.Kind.DROP && counters.get(cause) > 0) {
                notes.add(format("%,d dropped (%s)", counters.get(cause), cause.description()));
            }
        }
        return notes;
    }

    /** Only the sender looks at the bytes. The receiver reasons from the frames' sizes and from what did not shrink. */
    private static Optional<String> whyLittleIsSaved(Direction direction, Counters counters, Traffic traffic) {
        if (!traffic.isEnoughToJudge()) {
            return Optional.empty();
        }
        double opaque = Direction.percent(counters.get(Counter.INCOMPRESSIBLE_BYTES), traffic.lan());
        if (opaque >= LITTLE_PERCENT) {
            return Optional.of(format("%.0f%% of the traffic was new, and encrypted or already compressed", opaque));
        }
        long frames = counters.get(Counter.FRAMES_IN);
        if (traffic.savedPercent() >= LITTLE_PERCENT || 2 * counters.get(Counter.EXCLUDED_FRAMES) > frames) {
            return Optional.empty();
        }
        if (Direction.percent(traffic.costs() - traffic.headers(), traffic.lan()) >= LITTLE_PERCENT) {
            return Optional.of(
                    traffic.lossRepair() > traffic.upkeep()
                            ? "repairing the WAN's losses uses up the gain"
                            : "the link's own messages use up the gain");
        }
        if (traffic.lan() < SMALL_FRAME_BYTES * frames) {
            return Optional.of("the frames are small, and have little payload to shrink");
        }
        return Optional.of("the traffic was new and did not shrink: it is encrypted or already compressed, or "
                + (direction == Direction.INBOUND ? "the far end" : "this end") + " is set not to compress");
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
