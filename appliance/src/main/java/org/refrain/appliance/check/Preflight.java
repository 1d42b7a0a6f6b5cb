package org.refrain.appliance.check;

import java.util.ArrayList;
import java.util.List;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.tunnel.TunnelSettings;

/** The checks that a daemon makes before it starts. They change nothing. */
public final class Preflight {
    private Preflight() {}

    public static List<Finding> check(DaemonSettings settings) {
        TunnelSettings tunnel = settings.tunnel();
        List<Finding> findings =
                new ArrayList<>(tunnel == null ? ports(settings) : TunnelChecks.lan(settings.lan(), tunnel));
        findings.add(MachineChecks.memory(
                settings.role(),
                settings.encoding().scheme(),
                settings.dictionaryBytes(),
                settings.stateDirectory() != null));
        return findings;
    }

    private static List<Finding> ports(DaemonSettings settings) {
        List<Finding> findings = new ArrayList<>(PortChecks.wiring(settings.lan(), settings.wan()));
        Device.find(settings.lan())
                .flatMap(lan -> Device.find(settings.wan()).map(wan -> PortChecks.mtu(lan, wan)))
                .ifPresent(findings::add);
        findings.add(MachineChecks.privileges());
        findings.add(MachineChecks.libpcap());
        findings.add(MachineChecks.bypassTools());
        return findings;
    }
}
