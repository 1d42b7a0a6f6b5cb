package org.refrain.decompressor;

import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;

/** What a link of protocol 2 must hear of the frames and repairs that arrive outside it. */
@Internal
public interface LinkReceiver {
    /** Whether bundles have taken over, so that the compressor no longer stores what it sends unchanged. */
    boolean hasTakenOver();

    /** Takes a frame that crossed unchanged, and returns whether it keeps it, behind others of its flow. */
    boolean holdsBack(Frame frame);

    void onRepaired(int name);

    /** The compressor cannot repair this payload. */
    void onGone(int name);

    int heldFrames();
}
