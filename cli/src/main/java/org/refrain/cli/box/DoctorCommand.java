package org.refrain.cli.box;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.check.Doctor;
import org.refrain.appliance.check.Finding;
import org.refrain.appliance.check.HubChecks;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.cli.config.ServiceConfigs;
import org.refrain.cli.options.BareNumbers;
import org.refrain.cli.values.KeyFile;
import org.refrain.cli.values.Parsers;
import org.refrain.cli.values.Secrets;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.service.reload.Reading;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "doctor",
        description = "Check this machine, the ports and the peer, and print the cure for each finding. "
                + "It takes the daemon's options, and changes nothing.",
        footer = {
            "  # Before a link is set up.",
            "  sudo refrain doctor --lan eth1 --wan eth2",
            "  # Every link in /etc/refrain, after an edit or when one does not work.",
            "  sudo refrain doctor"
        })
public final class DoctorCommand implements Callable<Integer> {
    private static final String SERVICE_USER = "refrain";

    @Spec
    private CommandSpec command;

    @Mixin
    private RoleOption role;

    @Mixin
    private DaemonOptions options;

    @Override
    public Integer call() {
        boolean bare = command.commandLine().getParseResult().matchedArgs().isEmpty();
        return bare ? examineEveryLink() : examine();
    }

    private int examineEveryLink() {
        List<Path> links = ServiceConfigs.ofLinks(ServiceConfigs.FOLDER);
        if (links.isEmpty()) {
            throw Failure.usage(
                    "there is no link in " + ServiceConfigs.FOLDER,
                    "make one with 'sudo refrain setup', or give --lan and --wan to check two ports");
        }
        ServiceConfigs.linksByPort(ServiceConfigs.FOLDER).forEach((port, owners) -> {
            if (owners.size() > 1) {
                print(new Finding(
                        Finding.Level.WARNING,
                        port + " is named by "
                                + owners.stream().map(Path::toString).collect(Collectors.joining(" and ")),
                        "enable only one of these links, since each stops the other's savings"));
            }
        });
        int worst = 0;
        for (Path link : links) {
            System.out.println(link);
            worst = Math.max(worst, another().execute("--config", link.toString()));
        }
        return worst;
    }

    /** Options remember what they have read, so each file gets a command of its own. */
    private CommandLine another() {
        return Parsers.withOurRules(new CommandLine(new DoctorCommand()).setCommandName(command.qualifiedName()))
                .setParameterExceptionHandler(command.commandLine().getParameterExceptionHandler())
                .setExecutionExceptionHandler(command.commandLine().getExecutionExceptionHandler());
    }

    private int examine() {
        List<Finding> findings = new ArrayList<>();
        if (role.isHub()) {
            Reading<HubSettings> given = role.readHub(options);
            findings.addAll(HubChecks.examine(given.settings()));
            findings.addAll(new DifferenceChecks(given.settings().service(), "", given.configuration()).findings());
        } else {
            Reading<DaemonSettings> given = role.read(options, null);
            DaemonSettings box = given.settings();
            findings.addAll(Doctor.examine(box));
            findings.addAll(new DifferenceChecks(box.service(), box.wan(), given.configuration()).findings());
        }
        options.keyFile()
                .filter(key -> KeyFile.isHiddenFrom(SERVICE_USER, key))
                .ifPresent(key -> findings.add(new Finding(
                        Finding.Level.WARNING,
                        "the service's user cannot read " + key,
                        "chown " + SERVICE_USER + " " + key)));
        BareNumbers.warnings(command).forEach(warning -> findings.add(new Finding(Finding.Level.WARNING, warning, "")));
        findings.forEach(DoctorCommand::print);
        return Finding.anyProblem(findings) ? 1 : 0;
    }

    private static void print(Finding finding) {
        System.out.printf("%-8s %s%n", Units.label(finding.level()), Secrets.hide(finding.fact()));
        if (!finding.cure().isEmpty()) {
            System.out.printf("%-8s cure: %s%n", "", Secrets.hide(finding.cure()));
        }
    }
}
