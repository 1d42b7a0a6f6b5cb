package org.refrain.sim.host;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.refrain.common.frame.Frame;
import org.refrain.sim.link.OneWayLink;

/**
 * Holds one direction to the promise that a frame leaves once, as it entered, or not at all. It excuses only what a
 * cable would pass on too: a host's frame that the link doubled, and a damaged frame exactly as the link left it.
 */
final class Audit implements OneWayLink.Witness {
    /** How many more times each frame may leave. */
    private final Map<Long, Integer> owed = new HashMap<>();

    private boolean enabled = true;

    void disable() {
        enabled = false;
        owed.clear();
    }

    void onEntered(Frame frame) {
        if (enabled) {
            owed.merge(FrameHash.of(frame), 1, Integer::sum);
        }
    }

    @Override
    public void onDoubled(Frame sent) {
        owed.computeIfPresent(FrameHash.of(sent), (hash, times) -> times + 1);
    }

    @Override
    public void onDamaged(Frame sent, Frame damaged) {
        onEntered(damaged);
    }

    void onLeft(Frame frame) {
        if (!enabled) {
            return;
        }
        long hash = FrameHash.of(frame);
        Integer times = owed.remove(hash);
        if (times == null) {
            throw new AssertionError("a frame left that no host sent, or left twice: "
                    + HexFormat.of().formatHex(frame.toByteArray()));
        }
        if (times > 1) {
            owed.put(hash, times - 1);
        }
    }
}
