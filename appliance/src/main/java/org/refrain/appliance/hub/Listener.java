package org.refrain.appliance.hub;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.udp.DatagramSink;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.UdpReceiver;
import org.refrain.appliance.udp.UdpSocket;
import org.refrain.link.secure.Keyring;
import org.refrain.link.secure.Verdict;

/** Reads the hub's socket, and puts each datagram in its spoke's inbox. It does no cryptography, and answers nobody. */
final class Listener implements AutoCloseable {
    private final UdpSocket socket;
    private final Keyring<Spoke> keyring;
    private final UdpReceiver receiver;
    private final Poller poller = new Poller(1);
    private final AtomicLong strays = new AtomicLong();
    private volatile @Nullable Endpoint unknownKeyFrom;
    private volatile boolean stopping;
    private long overrun;

    Listener(UdpSocket socket, Keyring<Spoke> keyring) throws IOException {
        this.socket = socket;
        this.keyring = keyring;
        receiver = new UdpReceiver(socket);
        poller.watch(0, socket.descriptor());
    }

    /** Reads until {@link #stop}. */
    void run() {
        DatagramSink sort = this::sort;
        while (!stopping) {
            poller.await(Long.MAX_VALUE);
            receiver.receive(sort);
        }
    }

    private void sort(byte[] datagram, int length, Endpoint from) {
        Spoke spoke = keyring.find(datagram, length);
        if (spoke != null) {
            spoke.post(datagram, length, from);
            return;
        }
        strays.incrementAndGet();
        if (Keyring.verdictOnStranger(datagram, length) == Verdict.UNKNOWN_KEY) {
            unknownKeyFrom = from;
        }
    }

    /** For any thread. These are no warnings, because any stranger can cause them. */
    synchronized void addSettings(Map<String, String> shown) {
        overrun += socket.takeDrops();
        if (strays.get() > 0) {
            shown.put("stray-datagrams", strays.toString());
        }
        if (unknownKeyFrom != null) {
            shown.put("unknown-key-from", String.valueOf(unknownKeyFrom));
        }
        if (overrun > 0) {
            shown.put("socket-drops", Long.toString(overrun));
        }
    }

    /** For other threads. */
    void stop() {
        stopping = true;
        poller.wake();
    }

    @Override
    public void close() {
        try (poller) {
            receiver.close();
        }
    }
}
