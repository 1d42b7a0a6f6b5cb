package org.refrain.appliance.port;

import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.refrain.appliance.linux.Coalescing;
import org.refrain.appliance.linux.Device;

/** The changes made to an interface so that it can serve as a port, and their undoing. */
final class PortSetup {
    private final Device original;
    private final Set<Coalescing> turnedOff = EnumSet.noneOf(Coalescing.class);

    PortSetup(Device device) throws IOException {
        original = device;
        if (!device.isUp()) {
            device.setFlags(Device.UP, true);
        }
        for (Coalescing offload : Coalescing.values()) {
            if (offload.isOn(device) && trySet(offload, false)) {
                turnedOff.add(offload);
            }
        }
    }

    /** False for an interface that has only taken over the name. */
    boolean isFor(Device device) {
        return device.index() == original.index();
    }

    void undo(Device device) throws IOException {
        turnedOff.forEach(offload -> trySet(offload, true));
        // A port that the bypass has made promiscuous is carrying the site's traffic.
        if (!original.isUp() && (device.flags() & Device.PROMISCUOUS) == 0) {
            device.setFlags(Device.UP, false);
        }
    }

    /** Some drivers refuse. Merged frames are then cut up again in software. */
    private boolean trySet(Coalescing offload, boolean on) {
        try {
            offload.set(original, on);
            return true;
        } catch (IOException refused) {
            return false;
        }
    }
}
