package org.refrain.appliance.status;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.refrain.common.Internal;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.service.talkers.Talker;

/**
 * A snapshot of the link to one peer.
 *
 * @param name a spoke's name, or {@link #ONLY}; usage is recorded under it
 * @param settings what identifies this peer, such as its device, in the order to show them
 * @param warnings what is wrong with this peer alone, each as a cause and a cure
 * @param talkers empty unless the operator asked for them
 */
@Internal
public record PeerStatus(
        String name,
        Map<String, String> settings,
        List<String> warnings,
        DirectionStatus outbound,
        DirectionStatus inbound,
        WanTotals wanTotals,
        List<Talker> talkers) {
    /** The name of the peer of a daemon that can have only one. */
    public static final String ONLY = "peer";

    /** Takes the WAN's totals from the counters. */
    public PeerStatus(
            String name,
            Map<String, String> settings,
            List<String> warnings,
            DirectionStatus outbound,
            DirectionStatus inbound) {
        this(name, settings, warnings, outbound, inbound, counted(outbound.counters(), inbound.counters()), List.of());
    }

    public static PeerStatus only(DirectionStatus outbound, DirectionStatus inbound) {
        return new PeerStatus(ONLY, Map.of(), List.of(), outbound, inbound);
    }

    /** For a carrier that knows better than the counters what crossed the WAN. */
    public PeerStatus withWanTotals(WanTotals totals) {
        return new PeerStatus(name, settings, warnings, outbound, inbound, totals, talkers);
    }

    public PeerStatus withTalkers(List<Talker> busiest) {
        return new PeerStatus(name, settings, warnings, outbound, inbound, wanTotals, busiest);
    }

    public DirectionStatus of(Direction direction) {
        return direction == Direction.OUTBOUND ? outbound : inbound;
    }

    public Traffic traffic(Direction direction) {
        return Traffic.of(direction, of(direction).counters());
    }

    /** Both directions together. */
    public Traffic traffic() {
        return traffic(Direction.OUTBOUND).plus(traffic(Direction.INBOUND));
    }

    /** Zero while it is not known. */
    public double roundTripMillis() {
        return working()
                .mapToDouble(direction -> direction.counters().get(Counter.ROUND_TRIP_MICROS) / 1e3)
                .filter(millis -> millis > 0)
                .findFirst()
                .orElse(0);
    }

    /** Of the worse direction. */
    public Optional<Loss> loss() {
        return working().flatMap(direction -> Loss.of(direction).stream()).reduce(Loss::worse);
    }

    Stream<DirectionStatus> working() {
        return Stream.of(outbound, inbound).filter(direction -> direction.state() == PeerState.UP);
    }

    Stream<DirectionStatus> broken() {
        return Stream.of(outbound, inbound)
                .filter(direction -> direction.state() != PeerState.UP && direction.state() != PeerState.PASS_THROUGH);
    }

    private static WanTotals counted(Counters out, Counters in) {
        return new WanTotals(
                WanTotals.THIS_RUN,
                out.get(Counter.BYTES_OUT) + out.get(Counter.CONTROL_BYTES_SENT) + in.get(Counter.CONTROL_BYTES_SENT),
                in.get(Counter.BYTES_IN)
                        + in.get(Counter.CONTROL_BYTES_RECEIVED)
                        + out.get(Counter.CONTROL_BYTES_RECEIVED));
    }
}
