package org.refrain.appliance.netlink;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;

/**
 * Requests to the kernel, and its replies.
 *
 * <pre>| length with this header, 4 | type, 2 | flags, 2 | sequence, 4 | sender, 4 | a structure | attributes |</pre>
 */
final class NetlinkSocket implements AutoCloseable {
    static final int ROUTE = 0;
    static final int NETFILTER = 12;

    static final int ACKNOWLEDGE = 0x4;
    static final int DUMP = 0x300;
    static final int CREATE_NEW = 0x600;

    private static final int AF_NETLINK = 16;
    private static final int ADDRESS_BYTES = 12;
    private static final int HEADER_BYTES = 16;
    private static final int REQUEST = 0x1;
    private static final int ERROR = 2;
    private static final int DONE = 3;
    /** The kernel puts at most this much in one datagram of a dump. */
    private static final int DATAGRAM_BYTES = 32 << 10;

    private final int socket;

    NetlinkSocket(int protocol) throws IOException {
        socket = Libc.check(Libc.socket(AF_NETLINK, Libc.SOCK_RAW | Libc.CLOEXEC, protocol), "open a netlink socket");
    }

    static byte[] message(int type, int flags, byte[] struct, Attributes attributes) {
        byte[] tail = attributes.bytes();
        int length = HEADER_BYTES + struct.length + tail.length;
        return Attributes.struct(length)
                .putInt(length)
                .putShort((short) type)
                .putShort((short) (REQUEST | flags))
                .position(HEADER_BYTES)
                .put(struct)
                .put(tail)
                .array();
    }

    /** Sends messages, of which one must ask for a dump or an acknowledgement. Returns the bodies of the replies. */
    List<ByteBuffer> ask(String action, byte[]... messages) throws IOException {
        ByteArrayOutputStream request = new ByteArrayOutputStream();
        Stream.of(messages).forEach(request::writeBytes);
        byte[] kernel =
                Attributes.struct(ADDRESS_BYTES).putShort((short) AF_NETLINK).array();
        Libc.check((int) Libc.sendto(socket, request.toByteArray(), request.size(), 0, kernel, kernel.length), action);
        List<ByteBuffer> replies = new ArrayList<>();
        while (true) {
            ByteBuffer datagram = receive(action);
            for (int at = 0; at < datagram.limit(); at += Attributes.padded(datagram.getInt(at))) {
                ByteBuffer body = Attributes.slice(datagram, at + HEADER_BYTES, at + datagram.getInt(at));
                int type = datagram.getShort(at + Integer.BYTES);
                if (type != ERROR && type != DONE) {
                    replies.add(body);
                } else if (body.getInt(0) < 0) {
                    throw new IOException("cannot " + action + ": " + Libc.strerror(-body.getInt(0)));
                } else {
                    return replies;
                }
            }
        }
    }

    /** The kernel answers while it is being asked, so there is never anything to wait for. */
    private ByteBuffer receive(String action) throws IOException {
        try (NativeBuffer buffer = new NativeBuffer(DATAGRAM_BYTES)) {
            int length =
                    Libc.check((int) Libc.recv(socket, buffer.address(), DATAGRAM_BYTES, Libc.MSG_DONTWAIT), action);
            return Attributes.struct(length).put(0, buffer.bytes(), 0, length);
        }
    }

    @Override
    public void close() {
        Libc.close(socket);
    }
}
