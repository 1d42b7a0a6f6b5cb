package org.refrain.sim.host;

import java.time.Duration;
import org.refrain.common.frame.Bytes;

/** ICMP echoes of the usual 56 bytes. Its delays are round trips. */
public final class Ping {
    private static final int ECHO_REQUEST = 8;
    private static final int SEQUENCE = Packets.ECHO_IDENTIFIER + 2;
    private static final int NUMBER = Packets.DATAGRAM_PAYLOAD;
    private static final int END = Packets.DATAGRAM_PAYLOAD + 56;

    private final Socket client;
    private final Socket server;
    private final Delays delays;
    private final Metronome metronome;

    public Ping(Route route, Duration interval) {
        int identifier = route.testbed.nextPort();
        delays = new Delays(route.timers());
        client = new Socket(route, Packets.ICMP, identifier, identifier);
        client.bytes()[Packets.TRANSPORT] = ECHO_REQUEST;
        for (int at = NUMBER; at < END; at++) {
            client.bytes()[at] = (byte) (at - NUMBER);
        }
        server = new Socket(route.reversed(), Packets.ICMP, identifier, identifier);
        client.listen(reply -> delays.onArrived(Bytes.i32(reply, NUMBER)));
        server.listen(this::answer);
        metronome = new Metronome(route.timers(), interval, this::ask);
    }

    public Delays delays() {
        return delays;
    }

    public void stop() {
        metronome.stop();
    }

    private void ask() {
        int number = delays.onSent();
        Bytes.put16(client.bytes(), SEQUENCE, number + 1);
        Bytes.put32(client.bytes(), NUMBER, number);
        client.send(END);
    }

    private void answer(byte[] request) {
        System.arraycopy(request, SEQUENCE, server.bytes(), SEQUENCE, END - SEQUENCE);
        server.send(END);
    }
}
