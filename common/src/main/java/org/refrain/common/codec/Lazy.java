package org.refrain.common.codec;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A codec that is made on first use, so that a link or a short analysis never loads one that it does not need. */
public final class Lazy<T extends Codec> implements AutoCloseable {
    private final Supplier<T> maker;
    private @Nullable T made;

    public Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    public T get() {
        if (made == null) {
            made = maker.get();
        }
        return made;
    }

    /** A later {@link #get} makes a new one. */
    @Override
    public void close() {
        if (made != null) {
            made.close();
            made = null;
        }
    }
}
