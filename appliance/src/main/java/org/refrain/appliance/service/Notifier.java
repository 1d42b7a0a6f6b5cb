package org.refrain.appliance.service;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Libc;

/** Sends systemd its notifications (sd_notify), or nothing when no systemd is listening. Sending never blocks. */
final class Notifier implements AutoCloseable {
    private static final byte[] WATCHDOG = "WATCHDOG=1".getBytes(StandardCharsets.US_ASCII);
    private static final int NO_SOCKET = -1;

    private final byte[] address;
    private int socket = NO_SOCKET;

    /** Takes the value of NOTIFY_SOCKET: a path, or an abstract name after '@'. */
    Notifier(@Nullable String target) throws IOException {
        if (target == null || target.isEmpty()) {
            address = new byte[0];
            return;
        }
        address = Libc.unixAddress(target);
        socket = Libc.check(Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0), "open a socket to systemd");
    }

    void ready() {
        send("READY=1");
    }

    void status(String line) {
        send("STATUS=" + line.replace('\n', ' '));
    }

    void feedWatchdog() {
        send(WATCHDOG);
    }

    private void send(String message) {
        send(message.getBytes(StandardCharsets.UTF_8));
    }

    private synchronized void send(byte[] message) {
        if (socket != NO_SOCKET) {
            Libc.sendto(socket, message, message.length, Libc.MSG_DONTWAIT, address, address.length);
        }
    }

    @Override
    public synchronized void close() {
        if (socket != NO_SOCKET) {
            send("STOPPING=1");
            Libc.close(socket);
            socket = NO_SOCKET;
        }
    }
}
