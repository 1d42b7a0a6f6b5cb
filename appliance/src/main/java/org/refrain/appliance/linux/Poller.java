package org.refrain.appliance.linux;

import java.io.IOException;

/** Sleeps until a descriptor is readable, a time has passed, or another thread wakes it. */
public final class Poller implements AutoCloseable {
    /** A slot with this descriptor is never ready. */
    public static final int NONE = -1;

    private static final int ENTRY_BYTES = 8;
    private static final int TIMESPEC_BYTES = 16;
    private static final short READABLE = 1;
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final int slots;
    /** A struct timespec, then a struct pollfd for each slot and for the bell. */
    private final NativeBuffer arguments;

    private int bell;

    public Poller(int slots) throws IOException {
        this.slots = slots;
        bell = Libc.check(Libc.eventfd(0, Libc.CLOEXEC | Libc.NONBLOCK), "make an eventfd");
        arguments = NativeBuffer.zeroed(entry(slots + 1));
        for (int slot = 0; slot <= slots; slot++) {
            watch(slot, slot == slots ? bell : NONE);
        }
    }

    public void watch(int slot, int descriptor) {
        arguments.bytes().putInt(entry(slot), descriptor).putShort(entry(slot) + 4, READABLE);
    }

    public void await(long timeoutNs) {
        long ns = Math.max(0, timeoutNs);
        arguments.bytes().putLong(0, ns / NANOS_PER_SECOND).putLong(8, ns % NANOS_PER_SECOND);
        if (Libc.ppoll(arguments.address() + entry(0), slots + 1L, arguments.address(), 0) < 0
                && Libc.errno() != Libc.EINTR) {
            throw new IllegalStateException("ppoll: " + Libc.strerror(Libc.errno()));
        }
        if (isReady(slots)) {
            Libc.eventfdRead(bell, arguments.address());
        }
    }

    /** Whether the last wait found the slot readable, or in error. */
    public boolean isReady(int slot) {
        return arguments.bytes().getShort(entry(slot) + 6) != 0;
    }

    /** For any thread, even after {@link #close}. */
    public synchronized void wake() {
        if (bell != NONE) {
            Libc.eventfdWrite(bell, 1);
        }
    }

    private static int entry(int slot) {
        return TIMESPEC_BYTES + slot * ENTRY_BYTES;
    }

    @Override
    public synchronized void close() {
        Libc.close(bell);
        bell = NONE;
        arguments.close();
    }
}
