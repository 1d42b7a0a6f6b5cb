package org.refrain.appliance.status;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
        return dropping(peer)
                .map(fault -> new Health(Level.IMPAIRED, up + ", but " + fault + "."))
                .orElse(new Health(Level.WELL, up + "."))
                .given(peer.warnings());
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

    /** Drops for pacing are how senders learn the line's rate, so they are no fault. */
    private static Optional<String> dropping(PeerStatus peer) {
        long frames = sum(peer, Counter.FRAMES_IN);
        return Stream.of(Counter.values())
                .filter(cause -> cause.kind() == Counter.Kind.DROP && cause != Counter.DROP_PACING)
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
