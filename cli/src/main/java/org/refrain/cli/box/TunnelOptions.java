package org.refrain.cli.box;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.TapDevice;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.appliance.udp.HostPort;
import org.refrain.cli.values.TunnelValues;
import org.refrain.common.Failure;
import org.refrain.common.settings.SharedKey;
import org.refrain.link.secure.Initiator;
import picocli.CommandLine.Option;

/** The mixin of what only a tunnel can be told. */
final class TunnelOptions {
    static final List<String> FLAGS = List.of("--listen", "--peer", "--tap", "--address", "--keepalive");

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            converter = TunnelValues.Listen.class,
            description = "Wait for the tunnel's far end at this UDP address. A bare port is on every address.")
    private @Nullable HostPort listen;

    @Option(
            names = "--peer",
            paramLabel = "HOST:PORT",
            converter = TunnelValues.Peer.class,
            description = "Call the tunnel's far end, which listens there. This end may be behind NAT.")
    private @Nullable HostPort peer;

    @Option(
            names = "--tap",
            paramLabel = "NAME",
            description = "In place of --lan: end the tunnel in a TAP device of this machine.")
    private @Nullable String tap;

    @Option(
            names = "--address",
            paramLabel = "CIDR",
            converter = TunnelValues.Addresses.class,
            description = "The TAP device's address, like 10.77.0.2/24, or several with commas.")
    private TunnelValues.@Nullable Cidrs addresses;

    @Option(
            names = "--keepalive",
            paramLabel = "SECONDS",
            converter = TunnelValues.Keepalive.class,
            description = "With --peer: how often an idle tunnel renews its NAT mapping (default: 25).")
    private @Nullable Integer keepaliveSeconds;

    @Nullable
    HostPort listen() {
        return listen;
    }

    /** The name of the port that faces the hosts. */
    String port(Optional<String> lan) {
        if (lan.isPresent() == (tap != null)) {
            throw Failure.usage(
                    tap == null ? "a tunnel needs --lan or --tap" : "--tap and --lan are both given",
                    "give --lan IF to bridge a port, or --tap NAME for a device on this machine");
        }
        if (tap != null && !TapDevice.isValidName(tap)) {
            throw Failure.usage(
                    "--tap '" + tap + "' cannot be an interface's name", "use up to 15 letters and digits, like rf0");
        }
        return tap == null ? lan.orElseThrow() : tap;
    }

    TunnelSettings settings(@Nullable SharedKey key) {
        HostPort address = listen == null ? peer : listen;
        if (address == null || (listen != null && peer != null)) {
            throw Failure.usage(
                    address == null ? "a tunnel needs --listen or --peer" : "--peer and --listen are both given",
                    "give --listen PORT at the end that can be reached, and --peer HOST:PORT at the other");
        }
        if (key == null) {
            throw Failure.usage(
                    "a tunnel needs --key-file, as it is always encrypted",
                    "make one with 'refrain keygen FILE', and copy it to both ends");
        }
        if (addresses != null && tap == null) {
            throw Failure.usage("--address is for a TAP device", "leave it out, or give --tap in place of --lan");
        }
        if (keepaliveSeconds != null && listen != null) {
            throw Failure.usage("--keepalive has no effect with --listen", "set it at the end that has --peer");
        }
        return new TunnelSettings(
                address,
                listen != null,
                key,
                Objects.requireNonNullElse(keepaliveSeconds, Initiator.DEFAULT_KEEPALIVE_SECONDS),
                tap != null,
                addresses == null ? List.of() : addresses.all());
    }
}
