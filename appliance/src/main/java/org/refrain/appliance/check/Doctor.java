package org.refrain.appliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.port.PortClaim;

/** Every check that can be made of a box from outside the daemon. */
public final class Doctor {
    private Doctor() {}

    public static List<Finding> examine(DaemonSettings settings) {
        List<Finding> findings = new ArrayList<>(Preflight.check(settings));
        List<Device> ports = Stream.of(settings.lan(), settings.wan())
                .flatMap(name -> Device.find(name).stream())
                .toList();
        ports.forEach(port -> findings.add(PortChecks.link(port)));
        ports.forEach(port -> findings.add(PortChecks.offloads(port)));
        if (settings.bypass().isOn()) {
            findings.add(Finding.warning(
                    "the bypass is on, so nothing is saved",
                    "start the daemon, or if it runs: " + settings.bypass().offCommand()));
        }
        boolean running = PortClaim.isTaken(settings.wan());
        if (settings.stateDirectory() != null) {
            findings.add(ServiceChecks.stateDirectory(
                    settings.stateDirectory(), settings.role(), settings.dictionaryBytes()));
        }
        if (settings.service().metrics() != null && !running) {
            findings.add(ServiceChecks.metrics(settings.service().metrics()));
        }
        if (running) {
            findings.addAll(PeerChecks.askDaemon(settings));
        } else if (!Finding.anyProblem(findings) && ports.stream().allMatch(Device::isRunning)) {
            findings.add(PeerChecks.listen(ports.get(0), ports.get(1), settings));
        } else {
            findings.add(Finding.warning("the peer was not looked for", "mend the above, and run this again"));
        }
        return findings;
    }
}
