package org.refrain.cli.box;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.Daemon;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.hub.HubDaemon;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.appliance.tunnel.UdpCarrier;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.HostPort;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.options.BareNumbers;
import org.refrain.cli.options.Configurations;
import org.refrain.cli.options.EncodingOptions;
import org.refrain.cli.options.ReportOptions;
import org.refrain.cli.options.ServiceOptions;
import org.refrain.cli.values.Converters;
import org.refrain.cli.values.KeyFile;
import org.refrain.common.Failure;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.settings.Units;
import org.refrain.node.NodeSettings;
import org.refrain.service.reload.Reading;
import org.refrain.service.reload.Reloader;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The mixin of what a daemon can be told in any role. */
final class DaemonOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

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
            description = "Authenticate the peer, and encrypt a tunnel, with this key, from 'refrain keygen'.")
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

    Reading<DaemonSettings> read(Role role, PortOptions ports, @Nullable FailMode defaultFailMode) {
        return read(role, ports.lan(), ports.wan(), ports.failMode().orElse(defaultFailMode), null);
    }

    Reading<DaemonSettings> readTunnel(Optional<String> lan, TunnelOptions options) {
        String port = options.port(lan);
        TunnelSettings tunnel = options.settings(key());
        return read(Role.BRIDGE, port, tunnel.address().toString(), FailMode.CLOSED, tunnel);
    }

    Reading<HubSettings> readHub(@Nullable HostPort listen, HubOptions hub) {
        if (listen == null) {
            throw Failure.usage("a hub needs --listen", "give it a UDP port, like --listen 4655");
        }
        if (keyFile != null) {
            throw Failure.usage("--key-file is not for a hub", "put each spoke's key in the folder of --keys");
        }
        NodeSettings node = new NodeSettings(
                UdpCarrier.linkSettings(etherType, true),
                encoding.encoding(scheme.scheme()),
                wanBitsPerSecond,
                link.protocol(),
                link.repairs(),
                UdpCarrier.path(Endpoint.IPV4_HEADER_BYTES));
        HubSettings settings = new HubSettings(
                listen,
                hub.keys(),
                KeyFile::readOfSpoke,
                hub.bridge(),
                hub.memoryBytes(),
                node,
                encoding.dictionaryBytes(),
                stateDirectory,
                service.settings(config.stemOr(HubSettings.ROLE)).with(reports.settings(stateDirectory)));
        return new Reading<>(Configurations.of(command), service.logLevel(), settings);
    }

    private Reading<DaemonSettings> read(
            Role role, String lan, String wan, @Nullable FailMode failMode, @Nullable TunnelSettings tunnel) {
        String name = config.stemOr(tunnel == null ? Units.label(role) : TunnelSettings.ROLE);
        DaemonSettings settings = new DaemonSettings(
                role,
                lan,
                wan,
                encoding.encoding(scheme.scheme()),
                encoding.dictionaryBytes(),
                etherType,
                wanBitsPerSecond,
                key(),
                stateDirectory,
                failMode,
                service.settings(name).with(reports.settings(stateDirectory)),
                link.protocol(),
                link.repairs(),
                tunnel);
        return new Reading<>(Configurations.of(command), service.logLevel(), settings);
    }

    private @Nullable SharedKey key() {
        return keyFile == null ? null : KeyFile.read(keyFile);
    }

    boolean isFromConfig(String flag) {
        return config.supplied(flag);
    }

    Optional<Path> keyFile() {
        return Optional.ofNullable(keyFile);
    }

    void runHub(Reading<HubSettings> started) {
        Journal journal = Journal.onStandardError();
        BareNumbers.warnings(command).forEach(journal::warn);
        Reloader<HubSettings> reloader = new Reloader<>(
                started, () -> Configurations.readAgain(command, HubReader.class, HubReader::readHub), journal);
        new HubDaemon(started.settings(), reloader, journal).run();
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
