package org.refrain.appliance.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The ioctl calls on one interface: a struct ifreq, which is a name and then a value. */
final class DeviceRequest implements AutoCloseable {
    private static final int NAME_BYTES = 16;
    private static final int VALUE_BYTES = 24;
    private static final int ETHTOOL = 0x8946;

    private final String name;
    private final int socket;
    private final NativeBuffer request;

    DeviceRequest(String name) throws IOException {
        this.name = name;
        socket = Libc.check(Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0), "open a socket");
        request = NativeBuffer.zeroed(NAME_BYTES + VALUE_BYTES + 2 * Integer.BYTES);
        request.bytes().put(0, name.getBytes(StandardCharsets.UTF_8));
    }

    /** The kernel would cut a longer name, or one with a colon, and so find another interface. */
    static boolean isValidName(String name) {
        return name.getBytes(StandardCharsets.UTF_8).length < NAME_BYTES && name.matches("[^\\s:/\\x00]+");
    }

    /** Returns the value, which the next call also takes as its argument. */
    ByteBuffer send(int command) throws IOException {
        Libc.check(Libc.ioctl(socket, command, request.address()), "configure " + name);
        return request.bytes().slice(NAME_BYTES, VALUE_BYTES).order(ByteOrder.nativeOrder());
    }

    /** An ethtool command that takes or gives one word. */
    int ethtool(int command, int word) throws IOException {
        int at = NAME_BYTES + VALUE_BYTES;
        request.bytes()
                .putLong(NAME_BYTES, request.address() + at)
                .putInt(at, command)
                .putInt(at + Integer.BYTES, word);
        send(ETHTOOL);
        return request.bytes().getInt(at + Integer.BYTES);
    }

    @Override
    public void close() {
        Libc.close(socket);
        request.close();
    }
}
