package org.refrain.appliance.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Notices the kernel's announcements that some interface, or its traffic control, has changed. */
public final class NetworkWatch implements AutoCloseable {
    private static final int AF_NETLINK = 16;
    private static final int LINK_AND_TC_GROUPS = 0x1 | 0x8;

    private static final int ADDRESS_BYTES = 12;

    private final int socket;
    private final Poller poller = new Poller(1);
    private volatile boolean closed;

    /** Calls the listener from its own thread: at once, for what came before, and after each burst of changes. */
    public NetworkWatch(Runnable listener) throws IOException {
        socket = Libc.check(Libc.socket(AF_NETLINK, Libc.SOCK_RAW | Libc.CLOEXEC, 0), "open a netlink socket");
        byte[] address = new byte[ADDRESS_BYTES];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(0, (short) AF_NETLINK)
                .putInt(8, LINK_AND_TC_GROUPS);
        Libc.check(Libc.bind(socket, address, address.length), "listen to netlink");
        poller.watch(0, socket);
        Thread thread = new Thread(() -> watch(listener), "network-watch");
        thread.setDaemon(true);
        thread.start();
    }

    private void watch(Runnable listener) {
        try (poller) {
            listener.run();
            while (!closed) {
                poller.await(Long.MAX_VALUE);
                if (skipAnnouncements()) {
                    listener.run();
                }
            }
        } finally {
            Libc.close(socket);
        }
    }

    /** What they say is not read: the listener looks at the result. Returns whether there were any. */
    private boolean skipAnnouncements() {
        boolean any = false;
        while (Libc.recv(socket, 0, 0, Libc.MSG_DONTWAIT) >= 0 || Libc.errno() == Libc.ENOBUFS) {
            any = true;
        }
        return any;
    }

    @Override
    public void close() {
        closed = true;
        poller.wake();
    }
}
