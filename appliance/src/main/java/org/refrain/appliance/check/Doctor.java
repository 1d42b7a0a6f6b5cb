package org.refrain.appliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.port.PortClaim;
import org.refrain.appliance.tunnel.TunnelSettings;

/** Every check that can be made of a box from outside the daemon. */
public final class Doctor {
    private Doctor() {}

    public static List<Finding> examine(DaemonSettings settings) {
        List<Finding> findings = new ArrayList<>(Preflight.check(settings));
        TunnelSettings tunnel = settings.tunnel();
        List<Device> ports =
                portsOf(settings).flatMap(name -> Device.find(name).stream()).toList();
        ports.forEach(port -> findings.add(PortChecks.link(port)));
        ports.forEach(port -> findings.add(PortChecks.offloads(port)));
        if (tunnel == null && settings.bypass().isOn()) {
            findings.add(Finding.warning(
                    "the bypass is on, so nothing is saved",
                    "start the daemon, or if it runs: " + settings.bypass().offCommand()));
        }
        boolean running = PortClaim.isTaken(tunnel == null ? settings.wan() : settings.lan());
        if (settings.stateDirectory() != null) {
            findings.add(ServiceChecks.stateDirectory(
                    settings.stateDirectory(), settings.role(), settings.dictionaryBytes()));
        }
        if (settings.service().metrics() != null && !running) {
            findings.add(ServiceChecks.metrics(settings.service().metrics()));
        }
        if (running) {
            findings.addAll(PeerChecks.askDaemon(settings));
        } else if (tunnel != null) {
            findings.add(TunnelChecks.peer(settings.lan(), tunnel));
        } else if (Finding.anyProblem(findings)) {
            findings.add(Finding.warning("the peer was not looked for", "mend the above, and run this again"));
        } else if (ports.stream().allMatch(Device::isRunning)) {
            findings.add(PeerChecks.listen(ports.get(0), ports.get(1), settings));
        } else {
            findings.add(Finding.warning("the peer was not looked for, since a port has no link yet", ""));
        }
        return findings;
    }

    /** Those that must be there before the daemon is. */
    private static Stream<String> portsOf(DaemonSettings settings) {
        TunnelSettings tunnel = settings.tunnel();
        if (tunnel == null) {
            return Stream.of(settings.lan(), settings.wan());
        }
        return tunnel.tap() ? Stream.empty() : Stream.of(settings.lan());
    }
}
