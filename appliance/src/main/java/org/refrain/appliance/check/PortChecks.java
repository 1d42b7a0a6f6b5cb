package org.refrain.appliance.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.appliance.linux.Coalescing;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.machine.Architecture;
import org.refrain.common.Failure;
import org.refrain.common.Internal;
import org.refrain.common.settings.LinkSettings;

/** Whether two interfaces can be the ports of a box. */
public final class PortChecks {
    private static final String UPPER = "upper_";
    private static final Path SYSFS = Path.of("/sys/class/net");

    private PortChecks() {}

    /** What even the bypass needs: two different Ethernet ports that have no other job. */
    public static List<Finding> wiring(String lan, String wan) {
        if (lan.equals(wan)) {
            throw Failure.usage("--lan and --wan are both " + lan, "name two different ports");
        }
        Architecture.requireSupported();
        return List.of(port("--lan", lan), port("--wan", wan));
    }

    /**
     * Whether the bypass is wanted though the wiring has a problem: only an address, as from DHCP at boot. A port that
     * somebody is logged in through is the management port, named by mistake, and the bypass would lock them out.
     */
    public static boolean hasOnlyStrayAddresses(String lan, String wan) {
        return Stream.of(lan, wan).anyMatch(name -> Addresses.firstOn(name).isPresent())
                && Stream.of(lan, wan).allMatch(name -> isFreeEthernet(name) && !carriesLogin(name));
    }

    /** Whether somebody is logged in through this interface, or through a VLAN, bond or bridge on top of it. */
    @Internal
    public static boolean carriesLogin(String name) {
        return Logins.anyThrough(name)
                || entries(SYSFS.resolve(name))
                        .filter(entry -> entry.startsWith(UPPER))
                        .anyMatch(entry -> carriesLogin(entry.substring(UPPER.length())));
    }

    /** Those that could be a box's ports as they are. */
    @Internal
    public static List<String> freePorts() {
        return entries(SYSFS)
                .filter(name -> port("", name).level() == Finding.Level.OK && !carriesLogin(name))
                .toList();
    }

    private static Stream<String> entries(Path folder) {
        return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
                .sorted();
    }

    private static boolean isFreeEthernet(String name) {
        return Device.find(name).filter(Device::ethernet).isPresent()
                && master(name).isEmpty();
    }

    @Internal
    public static Finding port(String option, String name) {
        Device device = Device.find(name).orElse(null);
        if (device == null) {
            return Finding.problem("there is no interface named '" + name + "'", "give " + option + " " + choices());
        }
        if (!device.ethernet()) {
            return Finding.problem(name + " is not an Ethernet interface", "give " + option + " " + choices());
        }
        Optional<String> master = master(name);
        if (master.isPresent()) {
            return Finding.problem(
                    name + " is in the bridge or bond " + master.get(),
                    "take it out: ip link set " + name + " nomaster");
        }
        return Addresses.firstOn(name)
                .map(address -> Finding.problem(
                        name + " has the IP address " + address,
                        "manage the box through another port, run no DHCP client on this one, and remove it: ip address flush dev "
                                + name))
                .orElse(Finding.ok(name + " is an Ethernet port with no IP address, in no bridge"));
    }

    private static String choices() {
        List<String> ports = entries(SYSFS)
                .filter(name -> Device.find(name).filter(Device::ethernet).isPresent())
                .limit(12)
                .toList();
        return ports.isEmpty() ? "an Ethernet port (see 'ip link')" : "one of " + String.join(", ", ports);
    }

    private static Optional<String> master(String name) {
        try {
            return Optional.of(Files.readSymbolicLink(SYSFS.resolve(name).resolve("master"))
                    .getFileName()
                    .toString());
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    static Finding mtu(Device lan, Device wan) {
        int needed = Math.max(lan.mtu(), LinkSettings.MIN_MTU);
        if (wan.mtu() < needed) {
            String measure = needed == lan.mtu() ? lan.name() + "'s " + needed : "the least that works, " + needed;
            return Finding.problem(
                    "the MTU of " + wan.name() + ", " + wan.mtu() + ", is below " + measure,
                    "raise it: ip link set " + wan.name() + " mtu " + needed);
        }
        return Finding.ok("the MTU is " + lan.mtu() + " on " + lan.name() + " and " + wan.mtu() + " on " + wan.name());
    }

    static Finding link(Device port) {
        if (!port.isUp()) {
            return Finding.warning(
                    port.name() + " is down", "the daemon brings it up, or: ip link set " + port.name() + " up");
        }
        return port.isRunning()
                ? Finding.ok(port.name() + " has a link")
                : Finding.warning(port.name() + " has no link", "check its cable and the other end");
    }

    static Finding offloads(Device port) {
        String on = Stream.of(Coalescing.values())
                .filter(offload -> offload.isOn(port))
                .map(Coalescing::name)
                .collect(Collectors.joining(" and "));
        return Finding.ok(port.name()
                + (on.isEmpty()
                        ? " has no offload that merges frames"
                        : " has the offload " + on + ", which the daemon and the bypass turn off"));
    }
}
