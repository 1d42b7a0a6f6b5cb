package org.refrain.cli.box;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.Daemon;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.service.Journal;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.options.BareNumbers;
import org.refrain.cli.options.Configurations;
import org.refrain.cli.options.EncodingOptions;
import org.refrain.cli.options.ReportOptions;
import org.refrain.cli.options.ServiceOptions;
import org.refrain.cli.values.Converters;
import org.refrain.cli.values.KeyFile;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Units;
import org.refrain.service.reload.Reading;
import org.refrain.service.reload.Reloader;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The mixin of all that a box can be told. */
final class DaemonOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Mixin
    private PortOptions ports;

    @Mixin
    private ConfigOption config = new ConfigOption();

    @Mixin
    private SchemeOption scheme;

    @Mixin
    private EncodingOptions encoding;

    @Option(
            names = "--wan-rate",
            paramLabel = "RATE",
            converter = Converters.WanRate.class,
            description =
                    "Send no faster than this, and queue fairly before encoding: a rate like 20mbit, auto to find it, or off (default: auto).")
    private long wanBitsPerSecond = DaemonSettings.AUTO_RATE;

    @Mixin
    private LinkOptions link;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "Authenticate the peer with this key, from 'refrain keygen'.")
    private @Nullable Path keyFile;

    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description = "Keep the dictionaries and the usage here, across restarts.")
    private @Nullable Path stateDirectory;

    @Option(
            names = "--ethertype",
            paramLabel = "TYPE",
            converter = Converters.EtherType.class,
            description = "EtherType of Refrain's frames; the same at both ends (default: 0x88B5).")
    private int etherType = LinkSettings.DEFAULT_ETHER_TYPE;

    @Mixin
    private ServiceOptions service;

    @Mixin
    private ReportOptions reports = new ReportOptions();

    Reading<DaemonSettings> read(Role role, @Nullable FailMode defaultFailMode) {
        DaemonSettings settings = settings(role, defaultFailMode);
        return new Reading<>(Configurations.of(command), service.logLevel(), settings);
    }

    private DaemonSettings settings(Role role, @Nullable FailMode defaultFailMode) {
        return new DaemonSettings(
                role,
                ports.lan(),
                ports.wan(),
                encoding.encoding(scheme.scheme()),
                encoding.dictionaryBytes(),
                etherType,
                wanBitsPerSecond,
                keyFile == null ? null : KeyFile.read(keyFile),
                stateDirectory,
                ports.failMode().orElse(defaultFailMode),
                service.settings(config.stemOr(Units.label(role))).with(reports.settings(stateDirectory)),
                link.protocol(),
                link.repairs());
    }

    boolean isFromConfig(String flag) {
        return config.supplied(flag);
    }

    Optional<Path> keyFile() {
        return Optional.ofNullable(keyFile);
    }

    void runDaemon(Reading<DaemonSettings> started) {
        Journal journal = Journal.onStandardError();
        BareNumbers.warnings(command).forEach(journal::warn);
        if (keyFile != null && KeyFile.isReadableByAll(keyFile)) {
            journal.warn("every user may read the key; hide it: chmod o-r " + keyFile);
        }
        Reloader<DaemonSettings> reloader = new Reloader<>(
                started, () -> Configurations.readAgain(command, BoxCommand.class, BoxCommand::read), journal);
        new Daemon(started.settings(), reloader, journal).run();
    }
}
