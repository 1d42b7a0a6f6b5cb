package org.refrain.appliance.linux;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.refrain.common.Internal;

/** An open TAP interface. Each read or write is one frame, after a virtio_net_hdr. */
@Internal
public final class TapDevice implements AutoCloseable {
    public static final String CLONE_DEVICE = "/dev/net/tun";

    /** POWER gives the direction of an ioctl other bits. */
    private static final long WRITE_INT = Platform.isPPC() ? 0x8004_5400L : 0x4004_5400L;

    private static final long SET_INTERFACE = WRITE_INT | 202;
    private static final long SET_PERSISTENT = WRITE_INT | 203;
    private static final long SET_OFFLOADS = WRITE_INT | 208;
    private static final long SET_HARDWARE_ADDRESS = 0x8924;
    private static final int READ_WRITE = 2;
    private static final int NAME_BYTES = 16;
    private static final int REQUEST_BYTES = 40;
    private static final short TAP_WITH_VIRTIO_HEADER = 0x0002 | 0x1000 | 0x4000;
    /** The kernel may leave checksums undone, and TCP uncut over IPv4 and IPv6, with ECN too. */
    private static final int OFFLOADS = 0x1 | 0x2 | 0x4 | 0x8;

    private static final short ETHERNET = 1;

    private final String name;
    private final int descriptor;

    /** Makes the interface, or takes over the one that is there. A new one ends with this, unless it is kept. */
    public TapDevice(String name) throws IOException {
        this.name = name;
        descriptor =
                Libc.check(Libc.open(CLONE_DEVICE, READ_WRITE | Libc.NONBLOCK | Libc.CLOEXEC), "open " + CLONE_DEVICE);
        try (NativeBuffer request = NativeBuffer.zeroed(REQUEST_BYTES)) {
            request.bytes().put(0, name.getBytes(StandardCharsets.UTF_8)).putShort(NAME_BYTES, TAP_WITH_VIRTIO_HEADER);
            control(SET_INTERFACE, request.address());
            control(SET_OFFLOADS, OFFLOADS);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** The kernel would take a percent sign as a pattern for a name of its own choosing. */
    public static boolean isValidName(String name) {
        return DeviceRequest.isValidName(name) && !name.contains("%") && !name.matches("\\.\\.?");
    }

    public int descriptor() {
        return descriptor;
    }

    /** Sets the MAC address, which is in the low 48 bits. */
    public void setAddress(long address) throws IOException {
        try (NativeBuffer request = NativeBuffer.zeroed(REQUEST_BYTES)) {
            ByteBuffer bytes = request.bytes().putShort(NAME_BYTES, ETHERNET);
            bytes.order(ByteOrder.BIG_ENDIAN).putLong(NAME_BYTES + Short.BYTES, address << Short.SIZE);
            control(SET_HARDWARE_ADDRESS, request.address());
        }
    }

    /** Lets the interface outlive this process. */
    public void keep() throws IOException {
        control(SET_PERSISTENT, 1);
    }

    /** Makes the interface end with this. */
    public void abandon() throws IOException {
        control(SET_PERSISTENT, 0);
    }

    private void control(long command, long argument) throws IOException {
        Libc.check(Libc.ioctl(descriptor, command, argument), "set up the TAP device " + name);
    }

    @Override
    public void close() {
        Libc.close(descriptor);
    }
}
