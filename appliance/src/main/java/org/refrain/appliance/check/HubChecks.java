package org.refrain.appliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.refrain.appliance.hub.Budget;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.appliance.hub.KeyFolder;
import org.refrain.appliance.machine.Architecture;
import org.refrain.appliance.netlink.Bridge;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.appliance.status.Health;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Status;
import org.refrain.common.Failure;
import org.refrain.common.Internal;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Units;

/** Whether a hub can have its devices, its keys and its memory. Nothing is changed. */
@Internal
public final class HubChecks {
    private HubChecks() {}

    /** What the daemon checks before it starts. */
    public static List<Finding> preflight(HubSettings settings) {
        Architecture.requireSupported();
        List<Finding> findings = new ArrayList<>(List.of(TunnelChecks.tap(), MachineChecks.tapPrivileges()));
        if (settings.bridge() != null) {
            findings.add(bridge(settings.bridge()));
        }
        int keys = keys(settings, findings);
        findings.add(memory(settings, keys));
        return findings;
    }

    /** Every check, for {@code doctor}. */
    public static List<Finding> examine(HubSettings settings) {
        List<Finding> findings = new ArrayList<>(preflight(settings));
        if (settings.stateDirectory() != null) {
            int spokes = Math.max(1, keys(settings, new ArrayList<>()));
            findings.add(ServiceChecks.stateDirectory(
                    settings.stateDirectory(), Role.BRIDGE, settings.dictionaryBytes() * spokes));
        }
        Optional<Status> running = running(settings);
        if (running.isPresent()) {
            findings.add(Finding.ok("the daemon '" + running.get().name() + "' is running"));
            running.get().peers().stream().map(HubChecks::spoke).forEach(findings::add);
        } else {
            findings.add(TunnelChecks.listener(settings.listen()));
            if (settings.service().metrics() != null) {
                findings.add(ServiceChecks.metrics(settings.service().metrics()));
            }
        }
        return findings;
    }

    private static Finding bridge(String name) {
        return Bridge.find(name).isPresent()
                ? Finding.ok(name + " is a bridge")
                : Finding.problem("--bridge " + name + " is no bridge", "make it: " + Bridge.commandToMake(name));
    }

    /** Returns how many admit a spoke. */
    private static int keys(HubSettings settings, List<Finding> findings) {
        try {
            KeyFolder.Listing listing = new KeyFolder(settings.keys(), settings.keyReader()).read();
            int keys = listing.invitations().size();
            findings.add(
                    Finding.ok("--keys " + settings.keys() + " admits " + keys + (keys == 1 ? " spoke" : " spokes")));
            listing.problems().forEach(problem -> findings.add(Finding.warning(problem, "")));
            return keys;
        } catch (Failure unreadable) {
            findings.add(Finding.problem(String.valueOf(unreadable.getMessage()), ""));
            return 0;
        }
    }

    private static Finding memory(HubSettings settings, int keys) {
        Budget budget = new Budget(settings);
        if (settings.memoryBytes() > Budget.machineBytes()) {
            return Finding.problem(
                    "--memory " + Units.formatBytes(settings.memoryBytes()) + " is more than this machine has",
                    "give at most " + Units.formatBytes(Budget.machineBytes()));
        }
        if (budget.seats() == 0) {
            return Finding.problem(budget.limit(), budget.cure());
        }
        return keys > budget.seats() ? Finding.warning(budget.limit(), budget.cure()) : Finding.ok(budget.limit());
    }

    private static Optional<Status> running(HubSettings settings) {
        RunDirectory directory = settings.service().runDirectory();
        return directory.running().stream()
                .flatMap(name -> PeerChecks.statusOf(new ControlClient(directory, name)).stream())
                .filter(status -> status.isHub()
                        && settings.listen().toString().equals(status.settings().get("listen")))
                .findFirst();
    }

    /** A site that is away is no fault of the hub's. */
    private static Finding spoke(PeerStatus spoke) {
        Health health = Health.of(spoke);
        String fact = "spoke " + spoke.name() + ": " + health.sentence();
        return health.level() == Health.Level.WELL
                ? Finding.ok(fact)
                : Finding.warning(fact, String.join("; ", spoke.warnings()));
    }
}
