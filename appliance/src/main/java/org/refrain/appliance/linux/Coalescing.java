package org.refrain.appliance.linux;

import java.io.IOException;

/** The offloads that merge received frames, which a box in the wire would have to take apart again. */
public enum Coalescing {
    GRO(0x2B, 0x2C, 1),
    LRO(0x25, 0x26, 1 << 15);

    private final int getCommand;
    private final int setCommand;
    private final int bit;

    Coalescing(int getCommand, int setCommand, int bit) {
        this.getCommand = getCommand;
        this.setCommand = setCommand;
        this.bit = bit;
    }

    public boolean isOn(Device device) {
        try (DeviceRequest request = new DeviceRequest(device.name())) {
            return (request.ethtool(getCommand, 0) & bit) != 0;
        } catch (IOException unsupported) {
            return false;
        }
    }

    public void set(Device device, boolean on) throws IOException {
        try (DeviceRequest request = new DeviceRequest(device.name())) {
            int word = request.ethtool(getCommand, 0);
            request.ethtool(setCommand, on ? word | bit : word & ~bit);
        }
    }
}
