package org.refrain.analyzer.traffic;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.refrain.analyzer.capture.Packet;

/** A rule that tells the local side of the link from the far one. */
public final class Sides {
    private final String local;
    private final boolean guessed;
    private final Predicate<Flow> fromLocal;
    private final Predicate<Flow> separated;

    private Sides(String local, boolean guessed, Predicate<Flow> fromLocal, Predicate<Flow> separated) {
        this.local = local;
        this.guessed = guessed;
        this.fromLocal = fromLocal;
        this.separated = separated;
    }

    /** The user's word on what is local. */
    public static Sides given(List<Network> local) {
        Predicate<Flow.End> isLocal = within(local);
        return new Sides(
                local.stream().map(Network::toString).collect(Collectors.joining(", ")),
                false,
                flow -> isLocal.test(flow.source()),
                flow -> isLocal.test(flow.source()) != isLocal.test(flow.destination())
                        || (flow.heading() != Packet.Heading.UNKNOWN
                                && !flow.hasBothMacs()
                                && local.get(0).base().bits() == Address.MAC_BITS));
    }

    static Sides byEnds(String local, Predicate<Flow.End> isLocal) {
        return new Sides(
                local,
                true,
                flow -> isLocal.test(flow.source()),
                flow -> isLocal.test(flow.source()) != isLocal.test(flow.destination()));
    }

    static Sides byHeading() {
        return new Sides(
                "the capturing host",
                true,
                flow -> flow.heading() == Packet.Heading.SENT,
                flow -> flow.heading() != Packet.Heading.UNKNOWN);
    }

    static Sides byRole() {
        return new Sides("the client of each connection", true, Flow::isFromClient, flow -> true);
    }

    static Predicate<Flow.End> within(List<Network> networks) {
        return end -> {
            for (Network network : networks) {
                if (network.contains(end.host()) || network.contains(end.mac())) {
                    return true;
                }
            }
            return false;
        };
    }

    public Direction directionOf(Flow flow) {
        return fromLocal.test(flow) ? Direction.OUTBOUND : Direction.INBOUND;
    }

    /** Whether the rule puts the flow's two ends on different sides. Broadcasts reach both. */
    public boolean separates(Flow flow) {
        return flow.destination().host().isGroup() || separated.test(flow);
    }

    /** What is local, in words. */
    public String local() {
        return local;
    }

    public boolean isGuessed() {
        return guessed;
    }
}
