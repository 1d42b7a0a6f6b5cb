package org.refrain.appliance.hub;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.udp.DatagramSink;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.link.secure.SecureChannel;

/** One spoke's datagrams, on their way from the listener to its worker. A flood fills this, and not the shared socket. */
final class Inbox {
    /** Enough for a handshake and what follows it. Anyone can post, and only a seat pays for more. */
    private static final int DATAGRAMS_WITHOUT_SEAT = 16;

    private static final class Datagram {
        final byte[] bytes = new byte[SecureChannel.MAX_DATAGRAM_BYTES];
        int length;
        Endpoint from;

        Datagram(Endpoint from) {
            this.from = from;
        }
    }

    private final int capacity;
    private final Deque<Datagram> waiting = new ArrayDeque<>(0);
    /** Buffers are made as bursts call for them, and then used again. */
    private final Deque<Datagram> free = new ArrayDeque<>(0);

    private int limit = DATAGRAMS_WITHOUT_SEAT;
    private long drops;

    Inbox(int bytes) {
        capacity = bytes / SecureChannel.MAX_DATAGRAM_BYTES;
    }

    /** Returns whether it was empty, so that the worker must be told. */
    synchronized boolean add(byte[] bytes, int length, Endpoint from) {
        if (waiting.size() >= limit) {
            drops++;
            return false;
        }
        Datagram datagram = free.isEmpty() ? new Datagram(from) : free.pop();
        System.arraycopy(bytes, 0, datagram.bytes, 0, length);
        datagram.length = length;
        datagram.from = from;
        waiting.add(datagram);
        return waiting.size() == 1;
    }

    /** Passes on the oldest datagram, and returns whether there was one. The listener is not held up meanwhile. */
    boolean pass(DatagramSink sink) {
        Datagram datagram = take();
        if (datagram == null) {
            return false;
        }
        sink.accept(datagram.bytes, datagram.length, datagram.from);
        give(datagram);
        return true;
    }

    synchronized boolean isEmpty() {
        return waiting.isEmpty();
    }

    synchronized long takeDrops() {
        long count = drops;
        drops = 0;
        return count;
    }

    synchronized void setSeated(boolean seated) {
        limit = seated ? capacity : DATAGRAMS_WITHOUT_SEAT;
        while (free.size() > limit) {
            free.pop();
        }
    }

    private synchronized @Nullable Datagram take() {
        return waiting.poll();
    }

    private synchronized void give(Datagram datagram) {
        free.push(datagram);
    }
}
