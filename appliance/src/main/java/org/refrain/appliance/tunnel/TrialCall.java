package org.refrain.appliance.tunnel;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.UdpReceiver;
import org.refrain.appliance.udp.UdpSender;
import org.refrain.appliance.udp.UdpSocket;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.stats.Counters;
import org.refrain.link.secure.ChannelOwner;
import org.refrain.link.secure.Initiator;

/** Half a handshake, for {@code doctor}. It is never confirmed, so the listener goes on with the caller that it has. */
public final class TrialCall implements ChannelOwner<Endpoint>, AutoCloseable {
    private static final int SECONDS = 4;

    private final UdpSocket socket = UdpSocket.calling();
    private final UdpSender sender = new UdpSender(socket);
    private final Initiator<Endpoint> channel;

    public TrialCall(SharedKey key, List<Endpoint> addresses) throws IOException {
        Iterator<Endpoint> turns = Stream.iterate(0, turn -> turn + 1)
                .map(turn -> addresses.get(turn % addresses.size()))
                .iterator();
        channel = new Initiator<>(
                key, turns::next, Initiator.DEFAULT_KEEPALIVE_SECONDS, new SecureRandom(), this, System.nanoTime());
    }

    /** The address from which a listener with this key answered. */
    public Optional<Endpoint> awaitAnswer() throws IOException {
        long endNs = System.nanoTime() + SECONDS * Moment.SECOND;
        try (UdpReceiver receiver = new UdpReceiver(socket);
                Poller poller = new Poller(1)) {
            poller.watch(0, socket.descriptor());
            while (!channel.hasSession() && System.nanoTime() < endNs) {
                channel.tick(System.nanoTime());
                poller.await(Math.min(endNs, channel.nextDeadlineNs()) - System.nanoTime());
                receiver.receive(
                        (datagram, length, from) -> channel.onDatagram(datagram, length, from, System.nanoTime()));
            }
        }
        return Optional.ofNullable(channel.peer());
    }

    public String lastError() {
        return socket.lastError();
    }

    @Override
    public void transmit(byte[] datagram, int length, Endpoint to) {
        if (!channel.hasSession()) {
            sender.send(datagram, length, to, new Counters());
            sender.flush();
        }
    }

    @Override
    public void deliver(byte[] payload, int length) {}

    @Override
    public void close() {
        sender.close();
        socket.close();
    }
}
