package org.refrain.compressor;

import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.compressor.search.Matcher;

/** What the compressor remembers of one connection, to guess where its next payload will be found. */
final class FlowHints {
    /** More of them cost SyncCoding more in names than they save. */
    private static final int RECENT = 2;
    /** A segment further back than this belongs to a new connection on the same ports. */
    private static final int MAX_WINDOW_BYTES = 1 << 26;

    private final int[] names = new int[RECENT];
    private int hash;
    private int count;
    private long lastPosition = -1;
    private boolean sequenced;
    private int highestSequence;
    /** Where the last payload's repeat would carry on. */
    long continuation = Matcher.NO_LEAD;

    /** Makes this the record of another flow, unless it is that flow's already. */
    void claim(int flowHash) {
        if (hash != flowHash) {
            hash = flowHash;
            count = 0;
            sequenced = false;
            lastPosition = -1;
            continuation = Matcher.NO_LEAD;
        }
    }

    /** Notes the flow's next frame, and returns whether it is a TCP segment from before the latest. */
    boolean goesBack(Frame frame, Layout layout) {
        int header = layout.transportOffset();
        if (layout.protocol() != Layout.TCP || header < 0 || layout.payloadStart() == header) {
            return false;
        }
        int sequence = Bytes.i32(frame.bytes(), header + 4);
        int behind = highestSequence - sequence;
        if (sequenced && behind > 0 && behind < MAX_WINDOW_BYTES) {
            return true;
        }
        sequenced = true;
        highestSequence = sequence;
        return false;
    }

    /** Notes the flow's next payload, which may be NONE, as the successor of its last. */
    void advance(Dictionary dictionary, long entry) {
        if (entry == Dictionary.NONE) {
            return;
        }
        int name = dictionary.name(entry);
        long last = dictionary.entryAt(lastPosition);
        if (last != Dictionary.NONE) {
            dictionary.setSuccessor(last, name);
        }
        lastPosition = dictionary.position(entry);
        names[count % RECENT] = name;
        count = count + 1 < 2 * RECENT ? count + 1 : RECENT;
    }

    int recentCount() {
        return Math.min(count, RECENT);
    }

    /** The name of a recent payload; 0 is the latest. */
    int recent(int age) {
        return names[(count - 1 - age) % RECENT];
    }
}
