package org.refrain.lab;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A TAP interface: the kernel finishes each frame sent on it, tags included, and hands it to this process. */
final class Tap {
    private static final long TUNSETIFF = 0x400454CA;
    private static final short TAP_WITHOUT_PREFIX = 0x1002;
    private static final short VIRTIO_HEADERS = 0x4000;
    private static final int POLLIN = 1;
    private static final int REQUEST_BYTES = 40;
    private static final int FLAGS_OFFSET = 16;

    private final int descriptor;
    private final byte[] address;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);

    Tap(Host host, String name) {
        this(host, name, TAP_WITHOUT_PREFIX);
    }

    /** One whose frames each follow a virtio_net_hdr. */
    static Tap withVirtioHeaders(Host host, String name) {
        return new Tap(host, name, (short) (TAP_WITHOUT_PREFIX | VIRTIO_HEADERS));
    }

    private Tap(Host host, String name, short flags) {
        descriptor = host.enter(() -> Libc.open("/dev/net/tun", Libc.O_RDWR | Libc.O_NONBLOCK | Libc.O_CLOEXEC));
        ByteBuffer request = ByteBuffer.allocate(REQUEST_BYTES).order(ByteOrder.nativeOrder());
        request.put(name.getBytes(StandardCharsets.US_ASCII)).putShort(FLAGS_OFFSET, flags);
        Libc.ioctl(descriptor, TUNSETIFF, request.array());
        String mac = host.lab().nextAddress();
        address = HexFormat.ofDelimiter(":").parseHex(mac);
        // The queue is long so that frames are lost only where the emulator counts them.
        host.ip("link set dev %s address %s txqueuelen 20000 up".formatted(name, mac));
    }

    byte[] address() {
        return address;
    }

    /** The next frame that the host has sent, if there is one. */
    byte @Nullable [] poll() {
        int length = (int) Libc.read(descriptor, buffer, buffer.capacity());
        if (length <= 0) {
            return null;
        }
        byte[] frame = new byte[length];
        buffer.get(0, frame);
        return frame;
    }

    /** Waits until any of the hosts has sent a frame, or for a tenth of a second. */
    static void awaitFrame(List<Tap> taps) {
        int[] requests = taps.stream()
                .flatMapToInt(tap -> IntStream.of(tap.descriptor, POLLIN))
                .toArray();
        Libc.poll(requests, taps.size(), 100);
    }

    /** Returns whether the kernel took it. */
    boolean deliver(byte[] frame) {
        return Libc.write(descriptor, frame, frame.length) == frame.length;
    }

    void close() {
        Libc.close(descriptor);
    }
}
