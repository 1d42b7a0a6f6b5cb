package org.refrain.compressor.header;

import org.jspecify.annotations.Nullable;
import org.refrain.common.header.Header;

/** A pair of the far end's slots. Records refer to the base in one while the next base goes into the other. */
final class Context {
    /** The encoder's copy of what a slot holds, or will hold. */
    static final class Slot {
        final Context context;
        final int number;
        final Header header = new Header();
        long installedBy;
        /** The last bundle that installed here or referred to here. */
        long lastBundle = -1;
        /** The owner's count of frames before this one. */
        int frames;

        Slot(Context context, int number) {
            this.context = context;
            this.number = number;
        }
    }

    Slot base;
    Slot spare;
    /** Whether the far end is known to have {@link #base}. */
    boolean usable;
    /** Whether an install in {@link #spare} is on its way. */
    boolean installing;
    /** How many records have referred to it, up to the count that {@link Contexts} takes as proof. */
    int references;

    Context older = this;
    Context newer = this;

    @Nullable
    Lineage owner;

    /** The next context that the same bundle installs in. */
    @Nullable
    Context nextInstalling;

    Context(int number) {
        base = new Slot(this, 2 * number + 1);
        spare = new Slot(this, 2 * number);
    }

    void onInstallSettled(boolean delivered) {
        installing = false;
        if (delivered) {
            Slot installed = spare;
            spare = base;
            base = installed;
            usable = true;
        }
    }
}
