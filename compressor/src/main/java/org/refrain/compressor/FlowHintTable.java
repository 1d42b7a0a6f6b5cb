package org.refrain.compressor;

import java.util.Arrays;

/** A fixed table of flows. Two that share a slot only cost each other their hints. */
final class FlowHintTable {
    private final FlowHints[] slots = new FlowHints[4096];

    FlowHintTable() {
        Arrays.setAll(slots, i -> new FlowHints());
    }

    FlowHints of(int hash) {
        FlowHints hints = slots[hash & (slots.length - 1)];
        hints.claim(hash);
        return hints;
    }
}
