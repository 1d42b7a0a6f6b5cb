package org.refrain.sim.host;

import java.time.Duration;
import org.refrain.common.frame.Bytes;

/** One direction of an RTP call, whose payloads are random. Its delays are one way. */
public final class Call {
    private static final int SERVER_PORT = 5004;
    private static final int RTP = Packets.DATAGRAM_PAYLOAD;
    private static final int PAYLOAD = RTP + 12;
    private static final int VERSION_AND_TYPE = 0x8060;
    private static final long SAMPLE_NS = 125_000;

    private final Socket socket;
    private final Delays delays;
    private final Content voice;
    private final Metronome metronome;
    private final int payloadBytes;
    private final int samplesInPacket;
    private final int firstSequence;
    private final int firstTimestamp;

    /** G.711 sends 160 bytes every 20 ms, and G.729 sends 20. RTP's header adds 12. */
    public Call(Route route, int payloadBytes, Duration interval) {
        if (payloadBytes < 0 || PAYLOAD + payloadBytes > Packets.IP + route.mtu) {
            throw new IllegalArgumentException("a payload of " + payloadBytes + " bytes does not fit the hosts' MTU");
        }
        this.payloadBytes = payloadBytes;
        samplesInPacket = (int) Math.max(1, interval.toNanos() / SAMPLE_NS);
        firstSequence = route.testbed.random.nextInt();
        firstTimestamp = route.testbed.random.nextInt();
        voice = Content.random(route.testbed.random.nextLong());
        delays = new Delays(route.timers());
        int port = route.testbed.nextPort();
        socket = new Socket(route, Packets.UDP, port, SERVER_PORT);
        Bytes.put16(socket.bytes(), Packets.TRANSPORT + 4, PAYLOAD + payloadBytes - Packets.TRANSPORT);
        Bytes.put16(socket.bytes(), RTP, VERSION_AND_TYPE);
        Bytes.put32(socket.bytes(), RTP + 8, route.testbed.random.nextInt());
        new Socket(route.reversed(), Packets.UDP, SERVER_PORT, port).listen(this::receive);
        metronome = new Metronome(route.timers(), interval, this::send);
    }

    public Delays delays() {
        return delays;
    }

    public void stop() {
        metronome.stop();
    }

    private void send() {
        int number = delays.onSent();
        Bytes.put16(socket.bytes(), RTP + 2, firstSequence + number);
        Bytes.put32(socket.bytes(), RTP + 4, firstTimestamp + number * samplesInPacket);
        voice.read((long) number * payloadBytes, socket.bytes(), PAYLOAD, payloadBytes);
        socket.send(PAYLOAD + payloadBytes);
    }

    private void receive(byte[] bytes) {
        int last = delays.sent() - 1;
        delays.onArrived(
                last - (firstTimestamp + last * samplesInPacket - Bytes.i32(bytes, RTP + 4)) / samplesInPacket);
    }
}
