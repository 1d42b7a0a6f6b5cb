package org.refrain.compressor.header;

import org.jspecify.annotations.Nullable;

/** The bundles that are neither delivered nor given up, and the installs that wait for each. */
final class BundlesInFlight {
    /** Twice what a link keeps in flight. A bundle that falls out of the window counts as given up. */
    private static final int WINDOW = 1 << 15;

    private final boolean[] unsettled = new boolean[WINDOW];
    private final @Nullable Context[] installs = new Context[WINDOW];
    private long oldest;
    private long next;

    void add(long bundle) {
        while (oldest < next && oldest <= bundle - WINDOW) {
            settle(oldest, false);
        }
        if (oldest == next) {
            oldest = bundle;
        }
        unsettled[index(bundle)] = true;
        next = bundle + 1;
    }

    /** Notes that the newest bundle installs in a context. */
    void addInstall(Context context) {
        context.installing = true;
        context.nextInstalling = installs[index(next - 1)];
        installs[index(next - 1)] = context;
    }

    /** Only the first word on a bundle counts. */
    void settle(long bundle, boolean delivered) {
        if (!contains(bundle)) {
            return;
        }
        for (Context context = installs[index(bundle)]; context != null; context = context.nextInstalling) {
            context.onInstallSettled(delivered);
        }
        installs[index(bundle)] = null;
        unsettled[index(bundle)] = false;
        while (oldest < next && !unsettled[index(oldest)]) {
            oldest++;
        }
    }

    boolean contains(long bundle) {
        return bundle >= oldest && bundle < next && unsettled[index(bundle)];
    }

    /** Whether no bundle that may still be repaired needs what the context's spare slot holds. */
    boolean allowInstall(Context context) {
        return !context.installing && context.spare.lastBundle < oldest;
    }

    private static int index(long bundle) {
        return (int) bundle & (WINDOW - 1);
    }
}
