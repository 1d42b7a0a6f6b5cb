package org.refrain.node;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Moment;

/**
 * The VLAN tags under which datagrams are known to reach the peer. A bundle travels under its frames' own tags, priority
 * included, so that the carrier treats it as it would them. Until its probes have come through, frames cross unchanged.
 */
final class Lanes {
    static final int CLOSED = -1;
    static final int MAX_LANES = 1024;

    /** Probes leave in threes, which one burst of loss takes together. */
    private static final int MAX_RETRIES = 3 * Retagger.PROBES;

    private static final long RETRY_NS = 30 * Moment.SECOND;
    /** A lane that loses a bundle for good is tried again, though no more often than this. */
    private static final long RECHECK_NS = 2 * Moment.SECOND;

    private static final class Lane {
        final int index;
        final long tags;
        final Moment probed = new Moment();
        boolean open;
        int unansweredProbes;
        int failures;
        /** Whether any probe of the latest round has arrived. */
        boolean reached;

        Lane(int index, long tags) {
            this.index = index;
            this.tags = tags;
        }
    }

    private final List<Lane> lanes = new ArrayList<>();
    private final AddressTable recent;
    private final @Nullable Lane[] bySlot = new Lane[4 * MAX_LANES];
    private final Map<Long, Lane> byTags = new HashMap<>();
    private final Deque<Lane> toProbe = new ArrayDeque<>();
    private final Lane control;

    /** With {@code trusted}, the control lane is open from the start. */
    Lanes(long controlTags, boolean trusted, long salt, long nowNs) {
        recent = new AddressTable(bySlot.length, Long.MAX_VALUE, salt);
        // Control frames may have borrowed a host's tags, of which no lane can have so many.
        control = add(controlTags == Tags.TOO_MANY ? Tags.NONE : controlTags);
        control.open = trusted;
        if (!trusted) {
            probe(control, nowNs);
        }
    }

    /** The lane for frames with these tags, or {@link #CLOSED}. */
    int find(long tags, long nowNs) {
        Lane lane = tags == control.tags ? control : lookUp(tags, nowNs);
        if (lane == null) {
            return CLOSED;
        }
        if (!lane.open && !lane.probed.isWithin(lane == control ? RECHECK_NS : RETRY_NS, nowNs)) {
            probe(lane, nowNs);
        }
        return lane.open ? lane.index : CLOSED;
    }

    boolean isControlLaneOpen() {
        return control.open;
    }

    long tags(int lane) {
        return lanes.get(lane).tags;
    }

    /** The next lane to send a probe on, or {@link #CLOSED}. */
    int nextToProbe() {
        return toProbe.isEmpty() ? CLOSED : toProbe.remove().index;
    }

    void onProbeArrived(int index) {
        Lane lane = lanes.get(index);
        lane.reached = true;
        if (--lane.unansweredProbes == 0 && (lane.failures <= MAX_RETRIES || lane == control)) {
            lane.open = true;
        }
    }

    void onProbeLost(int index) {
        Lane lane = lanes.get(index);
        // The control lane carries the acknowledgements, so it works while the link does.
        if (++lane.failures <= MAX_RETRIES || lane == control) {
            toProbe.add(lane);
        } else {
            // Closing a lane that works would end its repair, and let unchanged frames overtake its bundles.
            lane.open &= lane.reached;
            lane.unansweredProbes--;
        }
    }

    void onBundleLost(int index, long nowNs) {
        Lane lane = lanes.get(index);
        if (lane != control && !lane.probed.isWithin(RECHECK_NS, nowNs)) {
            probe(lane, nowNs);
        }
    }

    private void probe(Lane lane, long nowNs) {
        if (lane.unansweredProbes == 0) {
            lane.unansweredProbes = Retagger.PROBES;
            lane.failures = 0;
            lane.reached = false;
            lane.probed.mark(nowNs);
            toProbe.addAll(Collections.nCopies(Retagger.PROBES, lane));
        }
    }

    private @Nullable Lane lookUp(long tags, long nowNs) {
        int slot = recent.find(tags, nowNs);
        if (slot != AddressTable.ABSENT) {
            return bySlot[slot];
        }
        Lane lane = byTags.get(tags);
        if (lane == null && tags != Tags.TOO_MANY && lanes.size() < MAX_LANES) {
            lane = add(tags);
        }
        bySlot[recent.note(tags, nowNs)] = lane;
        return lane;
    }

    private Lane add(long tags) {
        Lane lane = new Lane(lanes.size(), tags);
        lanes.add(lane);
        byTags.put(tags, lane);
        return lane;
    }
}
