package org.refrain.compressor.header;

import org.refrain.common.header.Records;

/**
 * Shares out the contexts as a segmented LRU cache. A context is proven once a record has referred to it, and newcomers
 * only take unproven ones.
 */
final class Contexts {
    private static final int COUNT = Records.SLOTS / 2;
    private static final int MAX_PROVEN = COUNT * 3 / 4;

    // The heads of two rings, each of which runs from its oldest context to its newest.
    private final Context unproven = new Context(-1);
    private final Context proven = new Context(-1);
    private int provenCount;

    Contexts() {
        for (int number = 0; number < COUNT; number++) {
            makeNewest(new Context(number), unproven);
        }
    }

    /** The context that a newcomer would get. */
    Context vacancy() {
        return unproven.newer;
    }

    void assign(Context context, Lineage newcomer) {
        if (context.owner != null) {
            context.owner.context = null;
        }
        context.owner = newcomer;
        context.usable = false;
        newcomer.context = context;
        if (context.proven) {
            context.proven = false;
            provenCount--;
        }
        makeNewest(context, unproven);
    }

    void onReferred(Context context) {
        makeNewest(context, proven);
        if (!context.proven) {
            context.proven = true;
            if (provenCount == MAX_PROVEN) {
                proven.newer.proven = false;
                makeNewest(proven.newer, unproven);
            } else {
                provenCount++;
            }
        }
    }

    private static void makeNewest(Context context, Context ring) {
        context.older.newer = context.newer;
        context.newer.older = context.older;
        context.older = ring.older;
        context.newer = ring;
        ring.older.newer = context;
        ring.older = context;
    }
}
