package org.refrain.appliance.bypass;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.Poller;

/** Notices when somebody turns the bypass on or off, by the kernel's announcements of changes to traffic control. */
public final class BypassWatch implements AutoCloseable {
    private static final int AF_NETLINK = 16;
    /** Links too, because a port that is removed takes its filter with it. */
    private static final int LINK_AND_TC_GROUPS = 0x1 | 0x8;

    private static final int ADDRESS_BYTES = 12;

    private final Bypass bypass;
    private final int socket;
    private final Poller poller = new Poller(1);
    private volatile boolean closed;

    /** Calls the listener from its own thread, with the state after each change. */
    public BypassWatch(Bypass bypass, Consumer<Boolean> listener) throws IOException {
        this.bypass = bypass;
        socket = Libc.check(Libc.socket(AF_NETLINK, Libc.SOCK_RAW | Libc.CLOEXEC, 0), "open a netlink socket");
        byte[] address = new byte[ADDRESS_BYTES];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(0, (short) AF_NETLINK)
                .putInt(8, LINK_AND_TC_GROUPS);
        Libc.check(Libc.bind(socket, address, address.length), "listen to netlink");
        poller.watch(0, socket);
        Thread thread = new Thread(() -> watch(listener), "bypass-watch");
        thread.setDaemon(true);
        thread.start();
    }

    private void watch(Consumer<Boolean> listener) {
        try (poller) {
            while (!closed) {
                poller.await(Long.MAX_VALUE);
                if (skipAnnouncements()) {
                    listener.accept(bypass.isOn());
                }
            }
        } finally {
            Libc.close(socket);
        }
    }

    /** What they say is not read: tc is asked for the result. Returns whether there were any. */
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
