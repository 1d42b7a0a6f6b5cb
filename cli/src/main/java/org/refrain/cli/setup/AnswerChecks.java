package org.refrain.cli.setup;

import java.nio.file.Path;
import java.util.List;
import org.refrain.appliance.check.Finding;
import org.refrain.appliance.check.PortChecks;
import org.refrain.appliance.port.PortClaim;
import org.refrain.cli.config.ConfigValues;
import org.refrain.cli.config.ServiceConfigs;
import org.refrain.common.Failure;
import picocli.CommandLine.Model.CommandSpec;

/** Judges one setting by itself, and throws a {@link Failure} if it will not do. */
record AnswerChecks(Path configFolder, CommandSpec doctor) {
    /** What would harm the machine or another link, and so is never left to the doctor. */
    void requireHarmless(Setting setting, String value) {
        if (!value.matches("[^\\p{Cntrl}#;\"']+")) {
            throw Failure.usage(
                    setting.flag() + " has a character that a config file cannot hold",
                    "give it as " + setting.label());
        }
        if (setting.takesPort() && PortChecks.carriesLogin(value)) {
            throw new Failure(
                    value + " carries a login to this machine, which " + setting.flag() + " would cut off",
                    "choose another port, or log in through another one first");
        }
        if (setting.takesPort() || setting == Setting.TAP) {
            requireUnclaimed(value);
        }
    }

    /** What the doctor would refuse too, but only after the last question. */
    void requireUsable(Setting setting, String value) {
        if (setting.takesPort()) {
            Finding.requireNoProblem(List.of(PortChecks.port(setting.flag(), value)));
        }
        ConfigValues.mistake(doctor.findOption(setting.flag()), value).ifPresent(mistake -> {
            throw Failure.usage(mistake, "try again");
        });
    }

    private void requireUnclaimed(String port) {
        List<Path> owners = ServiceConfigs.linksByPort(configFolder).getOrDefault(port, List.of());
        if (!owners.isEmpty()) {
            throw new Failure(
                    port + " already belongs to the link in " + owners.get(0),
                    "edit that file to change the link, or choose another port");
        }
        PortClaim.requireFree(port);
    }
}
