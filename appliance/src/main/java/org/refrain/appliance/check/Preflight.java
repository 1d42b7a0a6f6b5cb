package org.refrain.appliance.check;

import java.util.ArrayList;
import java.util.List;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.linux.Device;

/** The checks that a daemon makes before it starts. They change nothing. */
public final class Preflight {
    private Preflight() {}

    public static List<Finding> check(DaemonSettings settings) {
        List<Finding> findings = new ArrayList<>(PortChecks.wiring(settings.lan(), settings.wan()));
        Device.find(settings.lan())
                .flatMap(lan -> Device.find(settings.wan()).map(wan -> PortChecks.mtu(lan, wan)))
                .ifPresent(findings::add);
        findings.add(MachineChecks.privileges());
        findings.add(MachineChecks.libpcap());
        findings.add(MachineChecks.bypassTools());
        findings.add(MachineChecks.memory(
                settings.role(),
                settings.encoding().scheme(),
                settings.dictionaryBytes(),
                settings.stateDirectory() != null));
        return findings;
    }
}
