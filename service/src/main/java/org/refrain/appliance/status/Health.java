package org.refrain.appliance.status;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.common.Internal;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** The one sentence that leads {@code stats} and the page. */
@Internal
public record Health(Level level, String sentence) {
    private static final int SPOKES_NAMED = 3;
    private static final double HARMFUL_LOSS_PERCENT = 1;
    /** Pacing and lateness are how a full or lossy link works; the others tell of an outage that is over. */
    private static final Set<Counter> NO_FAULT =
            EnumSet.of(Counter.DROP_PACING, Counter.DROP_LATE, Counter.DROP_PORT_DOWN, Counter.DROP_NO_PEER);

    /** Worst first. */
    public enum Level {
        DOWN,
        IMPAIRED,
        WELL
    }

    public static Health of(Status status) {
        if (!status.forwarding()) {
            return new Health(Level.DOWN, "Refrain is not forwarding.");
        }
        return (status.isHub() ? ofFleet(status) : of(status.total())).given(status.warnings());
    }

    public static Health of(PeerStatus peer) {
        Optional<DirectionStatus> broken = peer.broken().findFirst();
        if (broken.isPresent()) {
            String advice = broken.get().state().advice();
            return new Health(Level.DOWN, advice.substring(0, 1).toUpperCase(Locale.ROOT) + advice.substring(1) + ".");
        }
        String up = "The link is up" + saving(" and", peer);
        Optional<String> dropping = dropping(peer);
        if (dropping.isPresent()) {
            return new Health(Level.IMPAIRED, up + ", but " + dropping.get() + ".");
        }
        return ofLoss(up, peer.loss().orElse(Loss.NONE)).given(peer.warnings());
    }

    /** Loss that repair hides is what Refrain is there for, so it is told but is no fault. */
    private static Health ofLoss(String up, Loss loss) {
        String before = Loss.format(loss.beforePercent());
        String after = Loss.format(loss.afterPercent());
        if (loss.afterPercent() >= HARMFUL_LOSS_PERCENT) {
            return new Health(Level.IMPAIRED, up + ", but it loses " + after + " of its packets after repair.");
        }
        String repaired = "; the WAN loses " + before + " of its packets, and repair cuts that to " + after;
        return new Health(Level.WELL, up + (loss.beforePercent() >= HARMFUL_LOSS_PERCENT ? repaired : "") + ".");
    }

    /** The state of a peer in a word or two. */
    public static String state(PeerStatus peer) {
        return StatusText.words(
                peer.broken().findFirst().map(DirectionStatus::state).orElse(PeerState.UP));
    }

    private Health given(List<String> warnings) {
        return level == Level.WELL && !warnings.isEmpty()
                ? new Health(Level.IMPAIRED, sentence.replaceFirst("\\.$", ", but there is a warning."))
                : this;
    }

    private static String saving(String subject, PeerStatus peer) {
        Traffic traffic = peer.traffic();
        return traffic.isEnoughToJudge() && traffic.savedPercent() >= 1
                ? subject + " has saved " + traffic.savedShare() + " of its bytes"
                : "";
    }

    private static Optional<String> dropping(PeerStatus peer) {
        long frames = sum(peer, Counter.FRAMES_IN);
        return Stream.of(Counter.values())
                .filter(cause -> cause.kind() == Counter.Kind.DROP && !NO_FAULT.contains(cause))
                .filter(cause -> sum(peer, cause) > 100 + frames / 100)
                .findFirst()
                .map(cause -> String.format(Locale.ROOT, "it has dropped %,d frames", sum(peer, cause)));
    }

    private static long sum(PeerStatus peer, Counter counter) {
        return peer.outbound().counters().get(counter)
                + peer.inbound().counters().get(counter);
    }

    private static Health ofFleet(Status hub) {
        int spokes = hub.peers().size();
        if (spokes == 0) {
            return new Health(Level.IMPAIRED, "The hub has no spokes; add one with 'refrain invite'.");
        }
        List<String> down = named(hub, Level.DOWN);
        if (!down.isEmpty()) {
            return new Health(down.size() == spokes ? Level.DOWN : Level.IMPAIRED, some(down, spokes, "down"));
        }
        List<String> impaired = named(hub, Level.IMPAIRED);
        if (!impaired.isEmpty()) {
            return new Health(Level.IMPAIRED, some(impaired, spokes, "impaired"));
        }
        return new Health(Level.WELL, "Every spoke is up" + saving(", and the fleet", hub.total()) + ".");
    }

    private static List<String> named(Status hub, Level level) {
        return hub.peers().stream()
                .filter(spoke -> of(spoke).level == level)
                .map(PeerStatus::name)
                .sorted()
                .toList();
    }

    private static String some(List<String> names, int spokes, String condition) {
        return String.format(
                Locale.ROOT,
                "%d of %d spokes %s %s: %s%s.",
                names.size(),
                spokes,
                names.size() == 1 ? "is" : "are",
                condition,
                names.stream().limit(SPOKES_NAMED).collect(Collectors.joining(", ")),
                names.size() > SPOKES_NAMED ? " and others" : "");
    }
}
