package org.refrain.appliance.linux;

import com.sun.jna.Platform;
import java.io.IOException;
import java.util.function.IntConsumer;
import org.refrain.common.Internal;

/** Tells which of many descriptors are readable, at no cost for those that are not. A {@link Poller} can wait for it. */
@Internal
public final class Epoll implements AutoCloseable {
    private static final int ADD = 1;
    private static final int DELETE = 2;
    private static final int READABLE = 1;
    private static final int MAX_EVENTS = 256;

    /** struct epoll_event: | events, 4 | data, 8 |, with padding between them except on x86. */
    private static final int DATA = Platform.isIntel() ? 4 : 8;

    private static final int EVENT_BYTES = DATA + Long.BYTES;

    private final int descriptor;
    private final NativeBuffer events = NativeBuffer.zeroed(MAX_EVENTS * EVENT_BYTES);

    public Epoll() throws IOException {
        descriptor = Libc.check(Libc.epollCreate1(Libc.CLOEXEC), "make an epoll instance");
    }

    /** It is readable while any watched descriptor is. */
    public int descriptor() {
        return descriptor;
    }

    /** Does nothing for {@link Poller#NONE}, or for a descriptor that is watched already. */
    public void watch(int watched, int token) {
        events.bytes().putInt(0, READABLE).putInt(DATA, token);
        Libc.epollCtl(descriptor, ADD, watched, events.address());
    }

    public void forget(int watched) {
        Libc.epollCtl(descriptor, DELETE, watched, events.address());
    }

    /** Passes on the tokens of descriptors that are readable or in error, without waiting. */
    public void takeReadable(IntConsumer tokens) {
        int count = Libc.epollWait(descriptor, events.address(), MAX_EVENTS, 0);
        for (int i = 0; i < count; i++) {
            tokens.accept(events.bytes().getInt(i * EVENT_BYTES + DATA));
        }
    }

    @Override
    public void close() {
        Libc.close(descriptor);
        events.close();
    }
}
