package org.refrain.appliance.port;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.refrain.appliance.linux.Coalescing;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.netlink.Redirect;

/** The changes made to an interface so that it can serve as a port, and their undoing. */
final class PortSetup {
    /**
     * These keep the box's own IP stack from announcing itself on a port. Where the kernel cannot hide the arriving
     * frames from it, they also keep it from answering ARP, and from taking an address from the site's routers.
     */
    private static final Map<String, String> SYSCTLS = Map.of(
            "/proc/sys/net/ipv4/conf/%s/arp_ignore", "1",
            "/proc/sys/net/ipv6/conf/%s/accept_ra", "0",
            "/proc/sys/net/ipv6/conf/%s/disable_ipv6", "1");

    private final Device original;
    private final Set<Coalescing> turnedOff = EnumSet.noneOf(Coalescing.class);
    private final Map<Path, String> formerSysctls = new HashMap<>();

    PortSetup(Device device) throws IOException {
        original = device;
        SYSCTLS.forEach((pattern, value) -> {
            Path sysctl = Path.of(pattern.formatted(device.name()));
            tryExchange(sysctl, value).ifPresent(former -> formerSysctls.put(sysctl, former));
        });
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
        formerSysctls.forEach(PortSetup::tryExchange);
        if (!isBypassed(device)) {
            turnedOff.forEach(offload -> trySet(offload, true));
            if (!original.isUp()) {
                device.setFlags(Device.UP, false);
            }
        }
    }

    /** Such a port is carrying the site's traffic, so it must stay up and must not merge frames. */
    private static boolean isBypassed(Device device) {
        try {
            return new Redirect(device).exists();
        } catch (IOException noTrafficControl) {
            return false;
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

    /** Returns the former value, or nothing where /proc/sys is read-only, as in many containers. */
    private static Optional<String> tryExchange(Path sysctl, String value) {
        try (BufferedReader reader = Files.newBufferedReader(sysctl)) {
            String former = reader.readLine();
            Files.writeString(sysctl, value);
            return Optional.ofNullable(former);
        } catch (IOException readOnly) {
            return Optional.empty();
        }
    }
}
