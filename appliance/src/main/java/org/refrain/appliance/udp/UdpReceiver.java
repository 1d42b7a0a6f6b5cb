package org.refrain.appliance.udp;

import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.appliance.linux.Libc;

/** Reads a socket's datagrams, many to a system call. For one thread. */
public final class UdpReceiver implements AutoCloseable {
    private static final int MSG_ERRQUEUE = 0x2000;
    private static final int MAX_MESSAGES = 32;
    /** The kernel may merge a sender's datagrams of equal length into one message. */
    private static final int MESSAGE_BYTES = 1 << 16;
    /** About how many are read before the loop turns to its other work. */
    private static final int BATCH_DATAGRAMS = 64;

    private final UdpSocket socket;
    private final Messages messages;
    private final byte[] datagram = new byte[MESSAGE_BYTES];
    private final ArrivalClock clock = new ArrivalClock();
    private int wanted = MAX_MESSAGES;
    private long arrivalNs;

    public UdpReceiver(UdpSocket socket) {
        this.socket = socket;
        messages = new Messages(MAX_MESSAGES, MAX_MESSAGES * MESSAGE_BYTES, socket.family);
        for (int i = 0; i < MAX_MESSAGES; i++) {
            messages.setData(i, start(i), MESSAGE_BYTES);
        }
    }

    /** Passes on one batch, without waiting. */
    public void receive(DatagramSink sink) {
        for (int i = 0; i < wanted; i++) {
            messages.makeRoomForControls(i);
        }
        int count = Libc.recvmmsg(socket.descriptor(), messages.address(0), wanted, Libc.MSG_DONTWAIT, 0);
        if (count < 0) {
            takeErrors(Libc.errno());
            return;
        }
        clock.sync();
        int datagrams = 0;
        for (int i = 0; i < count; i++) {
            datagrams += pass(i, sink);
        }
        wanted = Math.max(1, Math.min(MAX_MESSAGES, BATCH_DATAGRAMS * count / Math.max(1, datagrams)));
    }

    /** When the datagram that is being passed on reached the kernel. */
    public long arrivalNs() {
        return arrivalNs;
    }

    private int pass(int message, DatagramSink sink) {
        Family family = socket.family;
        int info = messages.findControl(message, family.level, family.packetInfoType);
        IpAddress local = info < 0 ? IpAddress.ANY : family.readLocal(messages.bytes, info);
        Endpoint from = Family.readEndpoint(messages.bytes, messages.name(message), local);
        int stamp = messages.findControl(message, Libc.SOL_SOCKET, ArrivalClock.SO_TIMESTAMP);
        arrivalNs = stamp < 0 ? System.nanoTime() : clock.read(messages.bytes, stamp);
        int total = messages.receivedLength(message);
        int merged = messages.findControl(message, UdpSocket.SOL_UDP, UdpSocket.UDP_GRO);
        int each = merged < 0 ? total : messages.bytes.getInt(merged);
        int datagrams = 0;
        for (int at = 0; at < total; at += each, datagrams++) {
            int length = Math.min(each, total - at);
            messages.bytes.get(start(message) + at, datagram, 0, length);
            sink.accept(datagram, length, from);
        }
        return datagrams;
    }

    /** The socket stays ready for as long as a report waits in its error queue. */
    private void takeErrors(int errno) {
        if (errno != Libc.EAGAIN) {
            socket.onError(errno);
        }
        int taken = 0;
        while (taken < BATCH_DATAGRAMS && Libc.recv(socket.descriptor(), 0, 0, MSG_ERRQUEUE) >= 0) {
            taken++;
        }
    }

    private int start(int message) {
        return messages.data + message * MESSAGE_BYTES;
    }

    @Override
    public void close() {
        messages.close();
    }
}
