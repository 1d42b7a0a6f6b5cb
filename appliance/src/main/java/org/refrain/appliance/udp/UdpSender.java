package org.refrain.appliance.udp;

import java.util.Arrays;
import org.refrain.appliance.linux.Libc;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/**
 * Gathers datagrams, and hands them to the kernel in one system call. Those of one length for one peer go as a train:
 * one message, which crosses the kernel once and is cut up last. For one thread.
 */
public final class UdpSender implements AutoCloseable {
    private static final int UDP_SEGMENT = 103;
    private static final int MAX_TRAINS = 64;
    /** So many of the longest datagrams stay below the 64 KB of one message. */
    private static final int MAX_TRAIN_DATAGRAMS = 32;

    private static final int MAX_DATAGRAM_BYTES = 2000;
    private static final int DATA_BYTES = 128 << 10;
    /** The message with which a datagram of a refused train is tried alone. */
    private static final int SPARE = MAX_TRAINS;

    private static final class Train {
        Endpoint to = new Endpoint(IpAddress.ANY, 0, 0, IpAddress.ANY);
        Counters counters = new Counters();
        int start;
        int bytes;
        int datagramBytes;

        /** Only the last datagram may be shorter than the first. */
        boolean takes(int length, Endpoint destination) {
            return length <= datagramBytes
                    && bytes % datagramBytes == 0
                    && bytes < MAX_TRAIN_DATAGRAMS * datagramBytes
                    && to.equals(destination);
        }
    }

    private final UdpSocket socket;
    private final Messages messages;
    private final Train[] trains = new Train[MAX_TRAINS];
    private boolean kernelCutsTrains;
    private int count;
    private int used;

    public UdpSender(UdpSocket socket) {
        this.socket = socket;
        messages = new Messages(MAX_TRAINS + 1, DATA_BYTES + MAX_DATAGRAM_BYTES, socket.family);
        Arrays.setAll(trains, i -> new Train());
        // A kernel that does not know the option would send a train as one datagram.
        kernelCutsTrains = Libc.setOption(socket.descriptor(), UdpSocket.SOL_UDP, UDP_SEGMENT, 0) == 0;
    }

    /** It leaves at the next {@link #flush} or sooner. If the kernel refuses it, the counters say why. */
    public void send(byte[] datagram, int length, Endpoint to, Counters counters) {
        messages.bytes.put(messages.data + used, datagram, 0, length);
        if (count > 0 && kernelCutsTrains && trains[count - 1].takes(length, to)) {
            trains[count - 1].bytes += length;
        } else {
            Train train = trains[count++];
            train.to = to;
            train.counters = counters;
            train.start = messages.data + used;
            train.bytes = length;
            train.datagramBytes = length;
        }
        used += length;
        if (count == MAX_TRAINS || used > DATA_BYTES) {
            flush();
        }
    }

    public void flush() {
        for (int i = 0; i < count; i++) {
            Train train = trains[i];
            describe(i, train.to, train.start, train.bytes, train.to.local());
            if (train.bytes > train.datagramBytes) {
                int at = messages.addControl(i, UdpSocket.SOL_UDP, UDP_SEGMENT, Short.BYTES);
                messages.bytes.putShort(at, (short) train.datagramBytes);
            }
        }
        int next = 0;
        while (next < count) {
            int sent = Libc.sendmmsg(socket.descriptor(), messages.address(next), count - next, Libc.MSG_DONTWAIT);
            if (sent > 0) {
                next += sent;
            } else {
                onRefused(trains[next++], Libc.errno());
            }
        }
        count = 0;
        used = 0;
    }

    /**
     * The error may be about an earlier datagram, the train's first alone, a NIC that cannot cut trains, or a source
     * address that is gone. So each datagram gets one more try, as plainly as can be.
     */
    private void onRefused(Train train, int errno) {
        if (isFull(errno)) {
            train.counters.add(Counter.DROP_SEND_QUEUE, (train.bytes - 1) / train.datagramBytes + 1);
            return;
        }
        if (errno == Libc.EIO) {
            kernelCutsTrains = false;
        } else if (errno != Libc.EINVAL) {
            socket.onError(errno);
        }
        for (int at = 0; at < train.bytes; at += train.datagramBytes) {
            int length = Math.min(train.datagramBytes, train.bytes - at);
            IpAddress local = train.to.local();
            boolean sent = sendAlone(train.to, train.start + at, length, local)
                    || (!local.equals(IpAddress.ANY) && sendAlone(train.to, train.start + at, length, IpAddress.ANY));
            if (!sent && Libc.errno() != Libc.EMSGSIZE) {
                train.counters.increment(isFull(Libc.errno()) ? Counter.DROP_SEND_QUEUE : Counter.DROP_PORT_DOWN);
            }
        }
    }

    private boolean sendAlone(Endpoint to, int at, int length, IpAddress local) {
        describe(SPARE, to, at, length, local);
        return Libc.sendmmsg(socket.descriptor(), messages.address(SPARE), 1, Libc.MSG_DONTWAIT) == 1;
    }

    private void describe(int message, Endpoint to, int at, int length, IpAddress local) {
        Family family = socket.family;
        family.writeEndpoint(messages.bytes, messages.name(message), to);
        messages.setData(message, at, length);
        messages.clearControls(message);
        if (!local.equals(IpAddress.ANY)) {
            int info = messages.addControl(message, family.level, family.packetInfoType, family.packetInfoBytes);
            family.writeLocal(messages.bytes, info, local);
        }
    }

    private static boolean isFull(int errno) {
        return errno == Libc.EAGAIN || errno == Libc.ENOBUFS;
    }

    @Override
    public void close() {
        messages.close();
    }
}
