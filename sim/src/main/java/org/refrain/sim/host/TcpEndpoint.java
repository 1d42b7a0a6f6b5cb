package org.refrain.sim.host;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** One end of a TCP connection: it turns frames into places in the two streams, and back. It closes when its peer does. */
final class TcpEndpoint {
    private static final long MILLISECOND = 1_000_000;

    final TcpSender sender;

    private final TcpReceiver receiver;
    private final Route route;
    private final Socket socket;
    private final Content content;
    private final Content peerContent;
    private final TcpHeader in = new TcpHeader();
    private final TcpHeader out = new TcpHeader();
    private final long[] edges = new long[2 * TcpHeader.MOST_BLOCKS];
    private final byte[] expected;
    private final int firstSequence;
    private final int firstTimestamp;
    private int peerFirstSequence;
    private long peerFin = Long.MAX_VALUE;
    private long receivedBytes;
    private LongConsumer onData = received -> {};

    TcpEndpoint(Route route, int port, int peerPort, Content content, Content peerContent) {
        this.route = route;
        this.content = content;
        this.peerContent = peerContent;
        expected = new byte[route.mtu];
        firstSequence = route.testbed.random.nextInt();
        firstTimestamp = route.testbed.random.nextInt();
        socket = new Socket(route, Packets.TCP, port, peerPort);
        sender = new TcpSender(route.timers(), route.mtu - Packets.IP_HEADER_BYTES - TcpHeader.USUAL_BYTES, this::send);
        receiver = new TcpReceiver(route.timers(), this::acknowledge);
    }

    void listen(Runnable afterEachSegment) {
        socket.listen(bytes -> {
            receive(bytes);
            afterEachSegment.run();
        });
    }

    /** Tells the listener how many bytes have arrived in order, each time that grows. */
    void onData(LongConsumer listener) {
        onData = listener;
    }

    private void receive(byte[] bytes) {
        int payload = in.read(bytes);
        if (in.has(TcpHeader.SYN)) {
            peerFirstSequence = in.sequence;
        }
        long start = unwrap(in.sequence - peerFirstSequence, receiver.next());
        int length = Packets.end(bytes) - payload;
        check(bytes, payload, start, length);
        if (in.has(TcpHeader.FIN)) {
            peerFin = start;
        }
        if (length > 0 || in.has(TcpHeader.SYN | TcpHeader.FIN)) {
            receiver.onSegment(start, start + Math.max(1, length), in.timestamp);
        }
        if (in.has(TcpHeader.ACK)) {
            readAcknowledgement();
        } else {
            sender.open();
        }
        long inOrder = Math.min(receiver.next(), peerFin) - 1;
        if (inOrder > receivedBytes) {
            receivedBytes = inOrder;
            onData.accept(inOrder);
        }
        if (receiver.next() > peerFin) {
            sender.close();
        }
        receiver.acknowledgeIfDue();
    }

    private void check(byte[] bytes, int payload, long start, int length) {
        peerContent.read(start - 1, expected, 0, length);
        if (!Arrays.equals(bytes, payload, payload + length, expected, 0, length)) {
            throw new AssertionError("TCP received wrong bytes under a right checksum, after byte " + (start - 1));
        }
    }

    private void readAcknowledgement() {
        long cumulative = unwrap(in.acknowledgement - firstSequence, sender.acknowledged());
        for (int edge = 0; edge < 2 * in.blocks; edge++) {
            edges[edge] = unwrap(in.edges[edge] - firstSequence, cumulative);
        }
        long echoedMs = unwrap(in.echo - firstTimestamp, nowMs());
        sender.onAcknowledgement(cumulative, edges, in.blocks, echoedMs * MILLISECOND);
    }

    private void acknowledge() {
        // Until the handshake is over, the only answer is the SYN again.
        if (sender.acknowledged() == 0) {
            send(0, 0, TcpHeader.SYN);
        } else {
            send(sender.next(), 0, 0);
        }
    }

    private void send(long start, int length, int flags) {
        boolean heardFromPeer = receiver.next() > 0;
        out.flags = flags | (heardFromPeer ? TcpHeader.ACK : 0);
        out.sequence = firstSequence + (int) start;
        out.acknowledgement = heardFromPeer ? peerFirstSequence + (int) receiver.next() : 0;
        out.timestamp = firstTimestamp + (int) nowMs();
        out.echo = receiver.echo();
        out.blocks = length > 0 ? 0 : receiver.writeBlocks(out.edges, peerFirstSequence);
        int payload = out.write(socket.bytes(), route.mtu);
        content.read(start - 1, socket.bytes(), payload, length);
        socket.send(payload + length);
        receiver.onAcknowledged();
    }

    private long nowMs() {
        return route.timers().nowNs() / MILLISECOND;
    }

    /** The number closest to {@code near} that has these low 32 bits. */
    private static long unwrap(int low, long near) {
        int ahead = low - (int) near;
        return near + ahead;
    }
}
