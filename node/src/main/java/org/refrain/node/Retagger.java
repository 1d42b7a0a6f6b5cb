package org.refrain.node;

import java.util.HashMap;
import java.util.Map;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** Gives rebuilt frames the VLAN tags that they would have arrived with, where a switch in between changes them. */
final class Retagger {
    /** No seal covers the tags, so one damaged probe must be outvoted. Otherwise it would move a lane to another VLAN. */
    static final int PROBES = 3;

    /** What the latest two probes of a lane arrived with. */
    private record Sightings(long latest, long before) {}

    private final Map<Long, Sightings> sightings = new HashMap<>();
    private final Map<Long, Long> changes = new HashMap<>();
    private final Frame retagged = new Frame(Bundles.MAX_FRAME_BYTES + Long.BYTES);

    /** Takes a lane's probe, which says what tags it left with. */
    void onProbe(long sentTags, long arrivedTags) {
        Sightings seen = sightings.get(sentTags);
        if (sentTags == Tags.TOO_MANY
                || arrivedTags == Tags.TOO_MANY
                || (seen == null && sightings.size() == Lanes.MAX_LANES)) {
            return;
        }
        sightings.put(sentTags, new Sightings(arrivedTags, seen == null ? sentTags : seen.latest));
        if (seen == null || (arrivedTags != seen.latest && arrivedTags != seen.before)) {
            return;
        }
        if (sentTags == arrivedTags) {
            changes.remove(sentTags);
        } else {
            changes.put(sentTags, arrivedTags);
        }
    }

    /** Returns the frame itself, or a copy that is valid until the next call. */
    Frame retag(Frame frame) {
        int typeOffset = changes.isEmpty() ? -1 : Ethernet.typeOffset(frame);
        Long tags = typeOffset < 0 ? null : changes.get(Tags.of(frame, typeOffset));
        if (tags == null) {
            return frame;
        }
        System.arraycopy(frame.bytes(), 0, retagged.bytes(), 0, Ethernet.ADDRESSES_BYTES);
        int at = Tags.write(tags, retagged.bytes(), Ethernet.ADDRESSES_BYTES);
        System.arraycopy(frame.bytes(), typeOffset, retagged.bytes(), at, frame.length() - typeOffset);
        return retagged.setLength(at + frame.length() - typeOffset);
    }
}
