package org.refrain.appliance.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * A network interface as it was when it was looked up.
 *
 * @param address its MAC address, in the low 48 bits
 */
public record Device(String name, int index, int flags, int mtu, boolean ethernet, long address) {
    public static final int UP = 0x1;
    public static final int PROMISCUOUS = 0x100;
    private static final int RUNNING = 0x40;

    private static final int GET_FLAGS = 0x8913;
    private static final int SET_FLAGS = 0x8914;
    private static final int GET_MTU = 0x8921;
    private static final int GET_HARDWARE_ADDRESS = 0x8927;
    private static final int GET_INDEX = 0x8933;
    private static final int HARDWARE_ETHERNET = 1;

    public static Optional<Device> find(String name) {
        if (!DeviceRequest.isValidName(name)) {
            return Optional.empty();
        }
        try (DeviceRequest request = new DeviceRequest(name)) {
            int index = request.send(GET_INDEX).getInt(0);
            int flags = request.send(GET_FLAGS).getShort(0);
            int mtu = request.send(GET_MTU).getInt(0);
            ByteBuffer hardware = request.send(GET_HARDWARE_ADDRESS);
            long address = hardware.duplicate().order(ByteOrder.BIG_ENDIAN).getLong(2) >>> 16;
            return Optional.of(new Device(name, index, flags, mtu, hardware.getShort(0) == HARDWARE_ETHERNET, address));
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    public boolean isUp() {
        return (flags & UP) != 0;
    }

    /** Whether it is up and has a link. */
    public boolean isRunning() {
        return (flags & RUNNING) != 0;
    }

    public void setFlags(int mask, boolean on) throws IOException {
        try (DeviceRequest request = new DeviceRequest(name)) {
            ByteBuffer value = request.send(GET_FLAGS);
            value.putShort(0, (short) (on ? value.getShort(0) | mask : value.getShort(0) & ~mask));
            request.send(SET_FLAGS);
        }
    }
}
