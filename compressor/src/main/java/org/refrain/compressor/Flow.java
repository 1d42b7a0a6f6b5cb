package org.refrain.compressor;

import org.refrain.common.dictionary.Dictionary;
import org.refrain.compressor.search.Matcher;

/** What the compressor remembers of one connection, to guess where its next payload will be found. */
final class Flow {
    /** More of them cost SyncCoding more in names than they save. */
    private static final int RECENT = 2;

    private final int[] names = new int[RECENT];
    private int hash;
    private int count;
    private long lastPosition = -1;
    /** Where the last payload's repeat would carry on. */
    long lead = Matcher.NO_LEAD;

    /** Makes this the record of another flow, unless it is that flow's already. */
    void claim(int flowHash) {
        if (hash != flowHash) {
            hash = flowHash;
            count = 0;
            lastPosition = -1;
            lead = Matcher.NO_LEAD;
        }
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
