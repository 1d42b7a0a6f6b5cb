package org.refrain.analyzer.traffic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.refrain.analyzer.capture.Packet;

/** Guesses the local side from the start of a capture: the first rule that splits nearly all of it wins. */
public final class SideGuess {
    private static final double ENOUGH = 0.9;
    private static final Predicate<Flow.End> PRIVATE =
            Sides.within(Stream.of("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7")
                    .map(Network::parse)
                    .toList());

    private final List<Crossing> sample;

    private SideGuess(List<Crossing> sample) {
        this.sample = sample.stream()
                .filter(crossing -> !crossing.flow().destination().host().isGroup())
                .toList();
    }

    public static Sides from(List<Crossing> sample) {
        return new SideGuess(sample).guess();
    }

    private Sides guess() {
        if (sample.isEmpty()) {
            return Sides.byRole();
        }
        List<Sides> rules = new ArrayList<>();
        // Traffic from loopback or a mirror port is all marked as received, which tells nothing.
        if (bytes(flow -> flow.heading() == Packet.Heading.SENT) > 0) {
            rules.add(Sides.byHeading());
        }
        // A gateway's MAC address comes first, because it also holds for hosts and protocols that appear later.
        if (bytes(Flow::hasBothMacs) > 0) {
            rules.add(around(Flow.End::mac));
        }
        rules.add(Sides.byEnds("the private addresses", PRIVATE));
        rules.add(around(Flow.End::host));
        long all = bytes(flow -> true);
        return rules.stream()
                .filter(rule -> bytes(rule::separates) >= ENOUGH * all)
                .findFirst()
                .orElseGet(Sides::byRole);
    }

    /** Puts the busiest address alone on one side. */
    private Sides around(Function<Flow.End, Address> address) {
        Map<Address, Long> volumes = new TreeMap<>();
        for (Crossing crossing : sample) {
            volumes.merge(address.apply(crossing.flow().source()), (long) crossing.length(), Long::sum);
            volumes.merge(address.apply(crossing.flow().destination()), (long) crossing.length(), Long::sum);
        }
        Address hub = Collections.max(volumes.entrySet(), Map.Entry.comparingByValue())
                .getKey();
        Predicate<Flow.End> isHub = end -> address.apply(end).equals(hub);
        if (looksLocal(isHub)) {
            return Sides.byEnds(describe(hub, isHub), isHub);
        }
        volumes.remove(hub);
        String rest = volumes.size() == 1
                ? describe(volumes.keySet().iterator().next(), isHub.negate())
                : "everything but " + describe(hub, isHub);
        return Sides.byEnds(rest, isHub.negate());
    }

    /** A site is private where the far side is public; failing that, it is where the clients are. */
    private boolean looksLocal(Predicate<Flow.End> side) {
        long privateLead = 0;
        long clientLead = 0;
        for (Crossing crossing : sample) {
            Flow flow = crossing.flow();
            long weight = side.test(flow.source()) ? crossing.length() : -crossing.length();
            privateLead += weight * Boolean.compare(PRIVATE.test(flow.source()), PRIVATE.test(flow.destination()));
            clientLead += flow.isFromClient() ? weight : -weight;
        }
        return privateLead == 0 ? clientLead >= 0 : privateLead > 0;
    }

    /** People know their hosts by IP address, so a MAC address comes with an example. */
    private String describe(Address address, Predicate<Flow.End> side) {
        return sample.stream()
                .flatMap(crossing ->
                        Stream.of(crossing.flow().source(), crossing.flow().destination()))
                .filter(end -> side.test(end) && !end.host().equals(address))
                .findFirst()
                .map(end -> address + " (" + end.host() + ")")
                .orElse(address.toString());
    }

    private long bytes(Predicate<Flow> condition) {
        return sample.stream()
                .filter(crossing -> condition.test(crossing.flow()))
                .mapToLong(Crossing::length)
                .sum();
    }
}
