package org.refrain.cli.box;

import java.util.List;
import org.refrain.appliance.bypass.Bypass;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.check.Finding;
import org.refrain.appliance.check.MachineChecks;
import org.refrain.appliance.check.PortChecks;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.cli.config.ConfigOption;
import org.refrain.common.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "bypass",
        description =
                "Have the kernel carry frames between the ports, as a cable would. A running daemon stands aside.",
        footer = {
            "  # Rule Refrain out as the cause of a fault, and bring it back.",
            "  sudo refrain bypass on --config /etc/refrain/branch.conf",
            "  sudo refrain bypass off --config /etc/refrain/branch.conf"
        })
public final class BypassCommand implements Runnable {
    enum Action {
        ON,
        OFF,
        AUTO,
        STATUS
    }

    @Parameters(paramLabel = "ACTION", description = "on, off, status, or auto to do as --fail-mode says.")
    private Action action;

    @Mixin
    private PortOptions ports;

    /** A mistake elsewhere in the file stops the daemon, which is just when the bypass is needed. */
    @Mixin
    ConfigOption config = ConfigOption.lenient(RunCommand::hasKey);

    @Option(names = "--role", hidden = true)
    private String role = "";

    @Override
    public void run() {
        if (role.equalsIgnoreCase(TunnelSettings.ROLE) || role.equalsIgnoreCase(HubSettings.ROLE)) {
            if (action == Action.ON) {
                throw Failure.usage("a tunnel has no bypass, as it always fails closed", "start its daemon instead");
            }
            System.out.println("a tunnel has no bypass");
            return;
        }
        Bypass bypass = new Bypass(ports.lan(), ports.wan());
        List<Finding> wiring = PortChecks.wiring(ports.lan(), ports.wan());
        if (action == Action.AUTO && turnsOn() && PortChecks.hasOnlyStrayAddresses(ports.lan(), ports.wan())) {
            wiring.stream()
                    .filter(finding -> finding.level() == Finding.Level.PROBLEM)
                    .forEach(finding -> System.err.println(
                            "warning: the link fails open though " + finding.fact() + "; " + finding.cure()));
        } else if (Finding.anyProblem(wiring) && (turnsOn() || !bypass.isOn())) {
            // A bypass that is on can always be seen and ended, whatever has become of its ports.
            Finding.requireNoProblem(wiring);
        }
        if (action != Action.STATUS) {
            Finding.requireNoProblem(List.of(MachineChecks.privileges()));
            if (turnsOn()) {
                bypass.turnOn();
            } else {
                bypass.turnOff(() -> {});
            }
        }
        String state = bypass.isOn() ? "on" : "off";
        System.out.println("the bypass between " + ports.lan() + " and " + ports.wan() + " is " + state);
    }

    private boolean turnsOn() {
        return action == Action.ON
                || (action == Action.AUTO && ports.failMode().orElse(FailMode.OPEN) == FailMode.OPEN);
    }
}
