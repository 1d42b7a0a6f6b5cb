package org.refrain.appliance.hub;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.netlink.Bridge;

/** Adds each device to the bridge once, and again if either is made anew. What the operator then does with it stands. */
final class BridgePorts {
    private record Membership(int device, int bridge) {}

    private final String name;
    private final Map<String, Membership> added = new HashMap<>();
    private List<String> warnings = List.of();

    BridgePorts(String name) {
        this.name = name;
    }

    void gather(List<String> devices) {
        Optional<Bridge> bridge = Bridge.find(name);
        warnings = bridge.isPresent()
                ? List.of()
                : List.of("the bridge " + name + " is gone; make it again: " + Bridge.commandToMake(name));
        bridge.ifPresent(found ->
                devices.stream().flatMap(each -> Device.find(each).stream()).forEach(device -> add(device, found)));
    }

    List<String> warnings() {
        return warnings;
    }

    private void add(Device device, Bridge bridge) {
        Membership wanted = new Membership(device.index(), bridge.device().index());
        if (wanted.equals(added.get(device.name())) || !Bridge.isTap(device)) {
            return;
        }
        try {
            bridge.add(device);
            added.put(device.name(), wanted);
        } catch (IOException e) {
            warnings = List.of(e.getMessage() + "; check it with 'ip link'");
        }
    }
}
