package org.refrain.node.queue;

import java.util.Arrays;

/**
 * Gives each flow a queue of its own, so that a call does not share the fate of a download by chance. A hash picks a
 * set of queues. The last of a set is shared by the flows that found the others taken.
 */
final class FlowTable {
    private static final int SETS = 256;
    private static final int WAYS = 8;

    private final FlowQueue[] queues = new FlowQueue[SETS * WAYS];

    FlowTable(FrameStore store) {
        Arrays.setAll(queues, i -> new FlowQueue(store));
    }

    FlowQueue of(int flowHash) {
        int start = (flowHash & (SETS - 1)) * WAYS;
        int shared = start + WAYS - 1;
        int idle = shared;
        for (int way = start; way < shared; way++) {
            if (queues[way].flowHash() == flowHash && (queues[way].size() > 0 || queues[shared].size() == 0)) {
                return queues[way];
            }
            idle = queues[way].round == null ? way : idle;
        }
        // This flow may have frames in the shared queue, which it must not overtake.
        return idle == shared || queues[shared].size() > 0 ? queues[shared] : queues[idle].assign(flowHash);
    }

    /** The queue that takes the most memory. */
    FlowQueue longest() {
        FlowQueue longest = queues[0];
        for (FlowQueue queue : queues) {
            longest = queue.chunks() > longest.chunks() ? queue : longest;
        }
        return longest;
    }
}
