package org.refrain.appliance.service;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Sends datagrams to one local address. Java's own Unix sockets carry only streams. */
final class UnixDatagramSocket implements AutoCloseable {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int SOCK_CLOEXEC = 0x80000;
    private static final int MSG_DONTWAIT = 0x40;

    static {
        Native.register(UnixDatagramSocket.class, Platform.C_LIBRARY_NAME);
    }

    private final byte[] address;
    private final int descriptor;

    /** The target is a path, or an abstract name after '@'. */
    UnixDatagramSocket(String target) throws IOException {
        byte[] path = target.replaceFirst("^@", "\0").getBytes(StandardCharsets.UTF_8);
        address = new byte[Short.BYTES + path.length];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(path);
        descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
        if (descriptor < 0) {
            throw new IOException("cannot open a socket to " + target + ": " + strerror(Native.getLastError()));
        }
    }

    /** Neither blocks nor allocates. A datagram that cannot leave at once is lost. */
    void send(byte[] datagram) {
        sendto(descriptor, datagram, datagram.length, MSG_DONTWAIT, address, address.length);
    }

    @Override
    public void close() {
        close(descriptor);
    }

    private static native int close(int descriptor);

    private static native int socket(int domain, int type, int protocol);

    private static native long sendto(int socket, byte[] data, long bytes, int flags, byte[] address, int addressBytes);

    private static native String strerror(int errno);
}
