package org.refrain.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Datagrams from a line's server to its client. */
public final class UdpFlow implements AutoCloseable {
    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;
    private static final int SOCK_DGRAM = 2;
    private static final int SOL_UDP = 17;
    private static final int UDP_SEGMENT = 103;

    private final Host server;
    private final DatagramSocket sender;
    private final DatagramSocket receiver;

    public UdpFlow(Line line, String clientAddress) {
        server = line.server();
        receiver = line.client().enter(() -> {
            DatagramSocket socket = new DatagramSocket(new InetSocketAddress(clientAddress, 0));
            socket.setSoTimeout((int) Await.PATIENCE.toMillis());
            return socket;
        });
        sender = server.enter(() -> {
            DatagramSocket socket = new DatagramSocket();
            socket.connect(receiver.getLocalSocketAddress());
            return socket;
        });
    }

    public void send(byte[] payload) {
        try {
            sender.send(new DatagramPacket(payload, payload.length));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends one oversized packet and leaves it to the NIC to cut it into datagrams, as QUIC servers do. */
    public void sendUnsegmented(byte[] payloads, int segmentBytes) {
        byte[] client = receiver.getLocalAddress().getAddress();
        short family = client.length == Integer.BYTES ? AF_INET : AF_INET6;
        ByteBuffer address =
                ByteBuffer.allocate(28).order(ByteOrder.nativeOrder()).putShort(family);
        address.order(ByteOrder.BIG_ENDIAN).putShort((short) receiver.getLocalPort());
        address.put(family == AF_INET ? 4 : 8, client);
        int socket = server.enter(() -> Libc.socket(family, SOCK_DGRAM, 0));
        try {
            Libc.setsockopt(socket, SOL_UDP, UDP_SEGMENT, new int[] {segmentBytes}, Integer.BYTES);
            Libc.connect(socket, address.array(), address.capacity());
            if (Libc.write(socket, payloads, payloads.length) < 0) {
                throw new IllegalStateException("the kernel refused to segment UDP");
            }
        } finally {
            Libc.close(socket);
        }
    }

    public byte[] receive() {
        DatagramPacket packet = new DatagramPacket(new byte[1 << 16], 1 << 16);
        try {
            receiver.receive(packet);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    /** Sends one datagram, and returns the next to arrive. */
    public byte[] carry(byte[] payload) {
        send(payload);
        return receive();
    }

    @Override
    public void close() {
        sender.close();
        receiver.close();
    }
}
