package org.refrain.cli.setup;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.cli.config.ServiceConfigs;
import org.refrain.cli.options.UsageErrors;
import org.refrain.cli.values.KeyFile;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.settings.Units;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = SetupCommand.NAME,
        description = "Set up this end of a link as a service: check it, write its config file and key, and start it. "
                + "On a terminal it asks for what the flags lack.",
        footer = {
            "  # A bridge: the first end, then the second with a copy of its key.",
            "  sudo refrain setup branch --lan eth1 --wan eth2",
            "  sudo refrain setup branch --lan eth1 --wan eth2 --key-file branch.key",
            "  # A tunnel's listening end.",
            "  sudo refrain setup hq --role tunnel --lan eth1 --listen 4655",
            "  # A hub.",
            "  sudo refrain setup fleet --role hub --listen 4655 --bridge br0"
        })
public final class SetupCommand implements Callable<Integer> {
    public static final String NAME = "setup";

    @Spec
    private CommandSpec command;

    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            description = "The link's name, best the same at both ends (default: link).")
    private String name = "link";

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            description = "bridge (default), tunnel, hub, compressor or decompressor.")
    private Recipe recipe = Recipe.BRIDGE;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "The other end's key, or - to read it from standard input (default: make one).")
    private @Nullable Path keyFile;

    @Option(
            names = "--config-dir",
            paramLabel = "DIR",
            description = "Write the files here in place of /etc/refrain, and start nothing.")
    private @Nullable Path configDirectory;

    @Spec
    void addSettings(CommandSpec spec) {
        for (Setting setting : Setting.values()) {
            spec.addOption(OptionSpec.builder(setting.flag())
                    .paramLabel(setting.label())
                    .type(String.class)
                    .description(setting.meaning() + ".")
                    .build());
        }
    }

    @Override
    @SuppressWarnings("SystemConsoleNull") // Where Java gives a console for a pipe too, its end is taken as a refusal.
    public Integer call() {
        ConfigFolder files = newLink();
        Console terminal = System.console();
        Interview interview =
                new Interview(recipe, flags(), new AnswerChecks(files.folder(), doctor().getCommandSpec()), terminal);
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("role", Units.label(recipe));
        Map<Setting, String> answers = interview.settings(Map.of(Setting.METRICS, files.freeMetricsAddress()));
        answers.forEach((setting, value) -> settings.put(setting.key(), value));
        settings.put("state-dir", "/var/lib/refrain/" + name);
        boolean hub = recipe == Recipe.HUB;
        Optional<String> knownKey = hub ? Optional.empty() : knownKey(files, interview);
        int verdict = hub
                ? checkAndInstallHub(files, settings)
                : checkAndInstall(files, settings, knownKey.orElseGet(KeyFile::newKey));
        if (verdict != 0) {
            command.commandLine().getErr().println("refrain: nothing was set up; mend the above, and run this again");
            return verdict;
        }
        PrintWriter out = command.commandLine().getOut();
        out.printf("%nWrote %s and %s.%n", files.config(), hub ? files.keys() : files.key());
        if (configDirectory == null) {
            Systemd.enableAndStart(name);
            out.printf(
                    "%s is running, and starts at boot. Watch it with 'sudo refrain stats', or its page at %s.%n",
                    Systemd.unit(name), answers.get(Setting.METRICS));
        }
        if (hub) {
            out.printf("%nAdd each site:%n    sudo refrain invite SITE --keys %s --peer HOST:PORT%n", files.keys());
        } else if (knownKey.isEmpty()) {
            out.printf("%nThe other end needs the same key. Show it here:%n    sudo cat %s%n", files.key());
            String role = recipe == Recipe.BRIDGE ? "" : " --role " + Units.label(recipe.counterpart());
            out.printf("and paste it when asked there:%n    sudo refrain setup %s%s%n", name, role);
            if (configDirectory == null) {
                // The second end may have been taken for the first, and then has a key of its own.
                awaitPeer(files, FirstContact.GLANCE);
            }
        } else if (configDirectory == null) {
            out.printf("%n%s%n", awaitPeer(files, FirstContact.PATIENCE));
        }
        return 0;
    }

    private String awaitPeer(ConfigFolder files, Duration patience) {
        ControlClient daemon = new ControlClient(RunDirectory.usual(), name);
        return FirstContact.await(() -> daemon.status().total(), patience, files);
    }

    /** Refuses at once what would otherwise fail after all the questions. */
    private ConfigFolder newLink() {
        if (!name.matches("[a-zA-Z0-9][\\w.-]{0,39}")) {
            throw Failure.usage(
                    "'" + name + "' cannot name a service", "use up to 40 letters, digits, dots and dashes");
        }
        ConfigFolder files = new ConfigFolder(Objects.requireNonNullElse(configDirectory, ServiceConfigs.FOLDER), name);
        files.requireWritable();
        if (Files.exists(files.config())) {
            throw new Failure(
                    files.config() + " exists",
                    "edit it and restart " + Systemd.unit(name)
                            + ", or give a second link another name and other ports");
        }
        if (configDirectory == null) {
            Systemd.requireRunning();
        }
        return files;
    }

    private Map<Setting, String> flags() {
        Map<Setting, String> flags = new EnumMap<>(Setting.class);
        for (Setting setting : Setting.values()) {
            flags.put(
                    setting,
                    Objects.requireNonNullElse(
                            command.findOption(setting.flag()).getValue(), ""));
        }
        return flags;
    }

    /** The one that was given, or else the one that is already in its place. */
    private Optional<String> knownKey(ConfigFolder files, Interview interview) {
        Optional<String> present =
                Optional.of(files.key()).filter(Files::exists).map(KeyFile::text);
        if (keyFile == null) {
            return present.or(() -> interview.pastedKey().map(KeyFile::pasted));
        }
        String given = KeyFile.text(keyFile.toString().equals("-") ? Path.of("/dev/stdin") : keyFile);
        if (present.isPresent() && !present.get().equals(given)) {
            throw new Failure(files.key() + " holds another key", "delete it, or leave out --key-file to use it");
        }
        return Optional.of(given);
    }

    /** Returns the doctor's exit status, and leaves nothing behind unless that is 0. */
    private int checkAndInstall(ConfigFolder files, Map<String, String> settings, String key) {
        try {
            Path stagedKey = files.stageKey(key);
            stagedKey.toFile().deleteOnExit();
            settings.put("key-file", stagedKey.toString());
            int verdict = askDoctor(settings);
            if (verdict == 0) {
                settings.put("key-file", files.key().getFileName().toString());
                files.install(stagedKey, settings);
            }
            return verdict;
        } catch (IOException e) {
            throw FileFailure.writing(files.folder(), e);
        }
    }

    /** As {@link #checkAndInstall}, with a folder of keys in place of one. */
    private int checkAndInstallHub(ConfigFolder files, Map<String, String> settings) {
        if (keyFile != null) {
            throw Failure.usage("a hub has no --key-file", "leave it out; 'refrain invite' makes each site's key");
        }
        try {
            boolean made = files.makeKeysIfMissing();
            settings.put("keys", files.keys().toString());
            int verdict = askDoctor(settings);
            if (verdict == 0) {
                settings.put("keys", files.keys().getFileName().toString());
                files.install(settings);
            } else if (made) {
                Files.delete(files.keys());
            }
            return verdict;
        } catch (IOException e) {
            throw FileFailure.writing(files.folder(), e);
        }
    }

    private int askDoctor(Map<String, String> settings) {
        String[] arguments = settings.entrySet().stream()
                .map(each -> "--" + each.getKey() + "=" + each.getValue())
                .toArray(String[]::new);
        CommandLine setup = command.commandLine();
        return doctor().setParameterExceptionHandler((mistake, words) -> setup.getParameterExceptionHandler()
                        .handleParseException(new ParameterException(setup, UsageErrors.explain(mistake)), words))
                .execute(arguments);
    }

    private CommandLine doctor() {
        return Objects.requireNonNull(command.parent().subcommands().get("doctor"));
    }
}
