package org.refrain.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Buffers that are made as the link's rate and delay call for them, up to a limit, and then used again. */
final class Pool<T> {
    /** Enough for 300 Mbit/s over a geostationary link. */
    private static final int MAX_BYTES = 24 << 20;

    private final Deque<T> free = new ArrayDeque<>();
    private final Supplier<T> maker;
    private final int limit;
    private int taken;

    Pool(int bytesEach, Supplier<T> maker) {
        this.maker = maker;
        limit = MAX_BYTES / bytesEach;
    }

    int available() {
        return limit - taken;
    }

    T take() {
        taken++;
        return free.isEmpty() ? maker.get() : free.pop();
    }

    void give(T used) {
        taken--;
        free.push(used);
    }
}
