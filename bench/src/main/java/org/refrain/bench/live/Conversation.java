package org.refrain.bench.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;

/** One direction of a G.711 call that is marked EF. */
final class Conversation {
    static final Duration PACKET_INTERVAL = Duration.ofMillis(20);

    private static final int EF = 46;
    private static final int PACKET_BYTES = 172;
    /** Long enough for the last packet to arrive, and longer than any phone would wait for it. */
    private static final long LINGER_NS = 1_000_000_000;

    private Conversation() {}

    /** Returns the one-way delay of each packet that arrived, in milliseconds. */
    static double[] hold(Line line, long packets) {
        try (DatagramChannel speaker = line.server().udpChannel();
                DatagramChannel listener = line.client().udpChannel()) {
            listener.bind(new InetSocketAddress(Line.CLIENT, 0)).configureBlocking(false);
            speaker.setOption(StandardSocketOptions.IP_TOS, EF << 2).connect(listener.getLocalAddress());
            return talk(speaker, listener, packets);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each packet carries the time at which it was sent. */
    private static double[] talk(DatagramChannel speaker, DatagramChannel listener, long packets) throws IOException {
        DoubleStream.Builder delaysMs = DoubleStream.builder();
        ByteBuffer heard = ByteBuffer.allocate(PACKET_BYTES);
        int sent = 0;
        long startNs = System.nanoTime();
        while (System.nanoTime() - startNs < packets * PACKET_INTERVAL.toNanos() + LINGER_NS) {
            if (sent < packets && System.nanoTime() - startNs >= sent * PACKET_INTERVAL.toNanos()) {
                speaker.write(
                        ByteBuffer.wrap(Payloads.random(sent++, PACKET_BYTES)).putLong(0, System.nanoTime()));
            }
            while (listener.receive(heard.clear()) != null) {
                delaysMs.add((System.nanoTime() - heard.getLong(0)) / 1e6);
            }
            LockSupport.parkNanos(500_000);
        }
        return delaysMs.build().toArray();
    }
}
