package org.refrain.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Buffers that are made as the link's rate and delay call for them, up to a limit, and then used again. */
final class Pool<T> {
    private final Deque<T> free = new ArrayDeque<>();
    private final Supplier<T> maker;
    private final int limit;
    private int taken;

    Pool(int limit, Supplier<T> maker) {
        this.maker = maker;
        this.limit = limit;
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
