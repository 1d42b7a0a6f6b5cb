package org.refrain.appliance.service;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Sends systemd its notifications (sd_notify), or nothing when no systemd is listening. Sending never blocks. */
final class Notifier implements AutoCloseable {
    private static final byte[] WATCHDOG = "WATCHDOG=1".getBytes(StandardCharsets.US_ASCII);

    private @Nullable UnixDatagramSocket socket;

    /** Takes the value of NOTIFY_SOCKET: a path, or an abstract name after '@'. */
    Notifier(@Nullable String target) throws IOException {
        if (target != null && !target.isEmpty()) {
            socket = new UnixDatagramSocket(target);
        }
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
        if (socket != null) {
            socket.send(message);
        }
    }

    @Override
    public synchronized void close() {
        if (socket != null) {
            send("STOPPING=1");
            socket.close();
            socket = null;
        }
    }
}
