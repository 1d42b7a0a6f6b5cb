package org.refrain.appliance.tunnel;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.link.secure.ChannelStatus;

/** Puts the state of a channel into a status. */
public final class ChannelReport {
    private ChannelReport() {}

    /** The node knows its peer by a made-up MAC address, and its advice is about cables. */
    public static DirectionStatus explain(ChannelStatus<Endpoint> channel, DirectionStatus ofNode) {
        PeerState state = switch (channel.state()) {
            case WAITING -> PeerState.LISTENING;
            case LOST -> PeerState.SILENT;
            case KEY_IN_USE -> PeerState.KEY_IN_USE;
            case UP -> ofNode.state() == PeerState.SEARCHING ? PeerState.CONNECTING : ofNode.state();
        };
        boolean mismatch = state == PeerState.DICTIONARY_MISMATCH || state == PeerState.VERSION_MISMATCH;
        return new DirectionStatus(
                state, mismatch ? ofNode.detail() : Objects.toString(channel.peer(), ""), ofNode.counters());
    }

    public static void addSettings(ChannelStatus<Endpoint> channel, Map<String, String> shown) {
        if (channel.peer() != null) {
            shown.put("endpoint", channel.peer().toString());
            shown.put("handshake", TimeUnit.NANOSECONDS.toSeconds(channel.handshakeAgeNs()) + " s ago");
        }
    }

    public static void addWarnings(ChannelStatus<Endpoint> channel, List<String> warnings) {
        if (channel.twin() != null) {
            warnings.add("a second tunnel, at " + channel.twin().address()
                    + ", has the same key and is turned away; give each its own");
        }
    }
}
