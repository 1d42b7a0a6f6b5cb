package org.refrain.node;

import java.util.HashMap;
import java.util.Map;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** Gives rebuilt frames the VLAN tags that they would have arrived with, where a switch in between changes them. */
final class Retagger {
    private static final int MAX_CHANGES = 1024;

    private final Map<Long, Long> changes = new HashMap<>();
    private final Frame retagged = new Frame(Bundles.MAX_FRAME_BYTES + Long.BYTES);

    /** Takes a lane's probe, which says what tags it left with. */
    void onProbe(long sentTags, long arrivedTags) {
        if (sentTags == arrivedTags) {
            changes.remove(sentTags);
        } else if (changes.size() < MAX_CHANGES && sentTags != Tags.TOO_MANY && arrivedTags != Tags.TOO_MANY) {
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
