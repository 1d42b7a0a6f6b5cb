package org.refrain.compressor.header;

import org.jspecify.annotations.Nullable;
import org.refrain.common.header.Records;

/**
 * Shares out the contexts as a segmented LRU cache. A context is proven once several records have referred to it, and
 * newcomers only take unproven ones.
 */
final class Contexts {
    private static final int COUNT = Records.SLOTS / 2;
    private static final int MAX_PROVEN = COUNT * 3 / 4;
    /** More than a scan, a query or a refused connection makes. */
    private static final int REFERENCES_TO_PROVE = 8;

    // The heads of two rings, each of which runs from its oldest context to its newest.
    private final Context unproven = new Context(-1);
    private final Context proven = new Context(-1);
    private int provenCount;

    Contexts() {
        for (int number = 0; number < COUNT; number++) {
            makeNewest(new Context(number), unproven);
        }
    }

    /**
     * The context that a newcomer would get, if any. It must have been seen twice since that was last used: otherwise,
     * more flows than contexts, taking turns, would each evict the next.
     */
    @Nullable
    Context vacancyFor(Lineage newcomer) {
        Context oldest = unproven.newer;
        return Math.max(oldest.base.lastBundle, oldest.spare.lastBundle) < newcomer.lastBundle ? oldest : null;
    }

    void assign(Context context, Lineage newcomer) {
        if (context.owner != null) {
            context.owner.context = null;
        }
        context.owner = newcomer;
        context.usable = false;
        newcomer.context = context;
        if (isProven(context)) {
            provenCount--;
        }
        context.references = 0;
        makeNewest(context, unproven);
    }

    void onReferred(Context context) {
        if (!isProven(context) && ++context.references == REFERENCES_TO_PROVE && ++provenCount > MAX_PROVEN) {
            proven.newer.references = 0;
            provenCount--;
            makeNewest(proven.newer, unproven);
        }
        makeNewest(context, isProven(context) ? proven : unproven);
    }

    private static boolean isProven(Context context) {
        return context.references == REFERENCES_TO_PROVE;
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
