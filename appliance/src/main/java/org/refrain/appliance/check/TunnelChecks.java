package org.refrain.appliance.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.TapDevice;
import org.refrain.appliance.machine.Architecture;
import org.refrain.appliance.tunnel.Echoes;
import org.refrain.appliance.tunnel.TrialCall;
import org.refrain.appliance.tunnel.TunnelPort;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.HostPort;
import org.refrain.appliance.udp.Resolver;
import org.refrain.common.Failure;
import org.refrain.common.FileModes;
import org.refrain.common.stats.PeerState;

/** Whether a tunnel can have its LAN port, and can reach its peer. */
final class TunnelChecks {
    private TunnelChecks() {}

    static List<Finding> lan(String name, TunnelSettings tunnel) {
        Architecture.requireSupported();
        return tunnel.tap()
                ? List.of(tap(), MachineChecks.tapPrivileges())
                : List.of(PortChecks.port("--lan", name), MachineChecks.privileges(), MachineChecks.libpcap());
    }

    static Finding tap() {
        Path clone = Path.of(TapDevice.CLONE_DEVICE);
        if (!Files.exists(clone)) {
            return Finding.problem(
                    clone + " is missing", "load its driver with 'modprobe tun', or pass the device to the container");
        }
        String cure = "open it to all at each boot, as udev does: echo 'z " + clone
                + " 0666' >/etc/tmpfiles.d/tun.conf && systemd-tmpfiles --create tun.conf";
        if (!Files.isWritable(clone)) {
            return Finding.problem("this user may not open " + clone, cure);
        }
        return FileModes.grants(clone, PosixFilePermission.OTHERS_WRITE)
                ? Finding.ok("TAP devices can be made")
                : new Finding(Finding.Level.WARNING, "the service's user may not open " + clone, cure);
    }

    /** For a tunnel that is not running. */
    static Finding peer(String lan, TunnelSettings tunnel) {
        if (tunnel.listens()) {
            return listener(tunnel.address());
        }
        try {
            return call(lan, tunnel, Resolver.resolve(tunnel.address()));
        } catch (Failure failure) {
            return Finding.problem(String.valueOf(failure.getMessage()), "");
        } catch (IOException e) {
            return Finding.problem(
                    tunnel.address().host() + " (" + e.getMessage() + "): " + PeerState.UNRESOLVED.advice(), "");
        }
    }

    static Finding listener(HostPort address) {
        try {
            TunnelPort.listenAt(address).close();
            return Finding.ok("UDP port " + address.port()
                    + " is free; once the daemon runs, 'refrain doctor' at the far end tests the way to it");
        } catch (Failure failure) {
            return Finding.problem(String.valueOf(failure.getMessage()), "");
        }
    }

    private static Finding call(String lan, TunnelSettings tunnel, List<Endpoint> addresses) {
        if (Device.find(lan).flatMap(port -> Echoes.cutOffBy(port, addresses)).isPresent()) {
            throw Echoes.describe(lan, addresses.get(0));
        }
        try (TrialCall call = new TrialCall(tunnel.key(), addresses)) {
            return call.awaitAnswer()
                    .map(peer -> Finding.ok("the peer answers at " + peer + ", and has the same key"))
                    .orElseGet(() -> Finding.problem(
                            tunnel.address() + (call.lastError().isEmpty() ? "" : " (" + call.lastError() + ")") + ": "
                                    + PeerState.UNANSWERED.advice(),
                            ""));
        } catch (IOException e) {
            throw new Failure(String.valueOf(e.getMessage()), "check this process's limits");
        }
    }
}
