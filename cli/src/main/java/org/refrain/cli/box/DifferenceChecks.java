package org.refrain.cli.box;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.refrain.appliance.check.Finding;
import org.refrain.appliance.port.PortClaim;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.service.reload.Configuration;
import org.refrain.service.reload.Difference;
import org.refrain.service.reload.ReloadClient;
import org.refrain.service.reload.Reloader;
import org.refrain.service.reload.Setting;

/** Whether the link's daemon, if one is running, runs with the options that {@code doctor} was given. */
final class DifferenceChecks {
    private final ServiceSettings service;
    private final String wan;
    private final Configuration wanted;

    /** {@code wan} is empty for a hub, which is known by its config file alone. */
    DifferenceChecks(ServiceSettings service, String wan, Configuration wanted) {
        this.service = service;
        this.wan = wan;
        this.wanted = wanted;
    }

    List<Finding> findings() {
        RunDirectory directory = service.runDirectory();
        return directory.running().stream()
                .sorted(Comparator.comparing(name -> !name.equals(service.name())))
                .flatMap(name -> new ReloadClient(new ControlClient(directory, name))
                                .state()
                                .filter(state -> isOfThisLink(state.configuration()))
                                .map(state -> findings(name, state))
                                .stream())
                .findFirst()
                .orElse(List.of());
    }

    /** The edit may have changed the ports, or the name. */
    private boolean isOfThisLink(Configuration running) {
        boolean sameWan = Optional.ofNullable(running.settings().get("wan"))
                .filter(port -> port.meaning().equals(wan))
                .isPresent();
        return (wanted.file() != null && wanted.file().equals(running.file())) || (sameWan && PortClaim.isTaken(wan));
    }

    private List<Finding> findings(String name, Reloader.State state) {
        List<Finding> findings = state.configuration().differencesTo(wanted).stream()
                .filter(this::matters)
                .map(difference ->
                        new Finding(Finding.Level.WARNING, difference.describe(), cure(difference, name, state)))
                .toList();
        return findings.isEmpty() && wanted.file() != null
                ? List.of(new Finding(
                        Finding.Level.OK, "the daemon '" + name + "' runs as " + wanted.file() + " says", ""))
                : findings;
    }

    /** An option that is left out speaks only if a file is examined, and a file's line was removed. */
    private boolean matters(Difference difference) {
        return switch (difference.wanted().source()) {
            case DEFAULT -> wanted.file() != null && difference.running().source() == Setting.Source.FILE;
            case FILE -> true;
            // These two only say where the daemon is to be found.
            case FLAG -> !List.of("name", "run-dir").contains(difference.key());
        };
    }

    private String cure(Difference difference, String name, Reloader.State state) {
        String file = state.configuration().file();
        if (difference.running().source() == Setting.Source.FLAG) {
            return "the daemon's command line sets this, which wins over a file; change it there, and restart";
        }
        if (file == null || !file.equals(wanted.file()) || difference.wanted().source() == Setting.Source.FLAG) {
            return file == null ? "restart the daemon with this option" : "the daemon reads " + file + "; set it there";
        }
        RunDirectory directory = service.runDirectory();
        String where = directory.equals(RunDirectory.usual()) ? "" : " --run-dir " + directory.path();
        return state.reloadable().contains(difference.key())
                ? "refrain reload --name " + name + where
                : "restart the daemon; a reload cannot change this";
    }
}
