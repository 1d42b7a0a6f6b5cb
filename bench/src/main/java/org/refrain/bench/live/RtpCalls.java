package org.refrain.bench.live;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.refrain.bench.Series;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;

/** Calls from a line's server to its client, each between two ports of its own, as G.729 sends them. */
final class RtpCalls implements AutoCloseable {
    static final int PACKETS_PER_SECOND = 50;

    private static final long INTERVAL_NS = 1_000_000_000 / PACKETS_PER_SECOND;
    private static final int HEADER_BYTES = 12;
    private static final int SPEECH_BYTES = 20;
    private static final short VERSION_AND_G729 = (short) 0x8012;
    private static final int SAMPLES_PER_PACKET = 160;
    /** Longer than any phone would wait for a packet. */
    private static final long LINGER_NS = 1_000_000_000;

    private final Random random = new Random(1);
    private final Selector listeners = Selector.open();
    private final List<Call> calls = new ArrayList<>();
    /** When each packet that is under way was sent. A packet must arrive byte for byte to be found. */
    private final Map<ByteBuffer, Long> sentNs = new HashMap<>();

    private int packetsPerCall;

    private record Call(DatagramChannel speaker, int source, int firstSequence, int firstTimestamp) {}

    RtpCalls(Line line, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            DatagramChannel listener = line.client().udpChannel().bind(new InetSocketAddress(Line.CLIENT, 0));
            listener.configureBlocking(false).register(listeners, SelectionKey.OP_READ);
            DatagramChannel speaker = line.server().udpChannel().connect(listener.getLocalAddress());
            calls.add(new Call(speaker, random.nextInt(), random.nextInt(), random.nextInt()));
        }
    }

    /** The calls take evenly spaced turns. Returns the one-way delays of the packets that arrive, in milliseconds. */
    Series talk(int seconds) throws IOException {
        Series delaysMs = new Series();
        long startNs = System.nanoTime();
        for (int turn = 0; turn < seconds * PACKETS_PER_SECOND * calls.size(); turn++) {
            listenUntil(startNs + turn * INTERVAL_NS / calls.size(), delaysMs);
            packetsPerCall += turn % calls.size() == 0 ? 1 : 0;
            speak(calls.get(turn % calls.size()));
        }
        listenUntil(System.nanoTime() + LINGER_NS, delaysMs);
        sentNs.clear();
        return delaysMs;
    }

    private void speak(Call call) throws IOException {
        ByteBuffer packet = ByteBuffer.wrap(Payloads.random(random.nextLong(), HEADER_BYTES + SPEECH_BYTES))
                .putShort(VERSION_AND_G729)
                .putShort((short) (call.firstSequence() + packetsPerCall))
                .putInt(call.firstTimestamp() + packetsPerCall * SAMPLES_PER_PACKET)
                .putInt(call.source())
                .clear();
        sentNs.put(packet, System.nanoTime());
        call.speaker().write(packet.duplicate());
    }

    private void listenUntil(long endNs, Series delaysMs) throws IOException {
        ByteBuffer heard = ByteBuffer.allocate(2 * (HEADER_BYTES + SPEECH_BYTES));
        do {
            LockSupport.parkNanos(Math.min(500_000, endNs - System.nanoTime()));
            listeners.selectNow();
            for (SelectionKey key : listeners.selectedKeys()) {
                while (((DatagramChannel) key.channel()).receive(heard.clear()) != null) {
                    Long atNs = sentNs.remove(heard.flip());
                    if (atNs != null) {
                        delaysMs.add((System.nanoTime() - atNs) / 1e6);
                    }
                }
            }
            listeners.selectedKeys().clear();
        } while (System.nanoTime() < endNs);
    }

    @Override
    public void close() throws IOException {
        for (Call call : calls) {
            call.speaker().close();
        }
        for (SelectionKey key : List.copyOf(listeners.keys())) {
            key.channel().close();
        }
        listeners.close();
    }
}
