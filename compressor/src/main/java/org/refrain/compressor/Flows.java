package org.refrain.compressor;

import java.util.Arrays;

/** A fixed table of flows. Two that share a slot only cost each other their hints. */
final class Flows {
    private final Flow[] slots = new Flow[4096];

    Flows() {
        Arrays.setAll(slots, i -> new Flow());
    }

    Flow of(int hash) {
        Flow flow = slots[hash & (slots.length - 1)];
        flow.claim(hash);
        return flow;
    }
}
