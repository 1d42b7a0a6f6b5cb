package org.refrain.cli.options;

import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.LogLevel;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.cli.values.Converters;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin of options that every daemon has. */
public final class ServiceOptions {
    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "What stats and metrics call this daemon (default: the config file's name, or the role).")
    private @Nullable String name;

    @Mixin
    private RunDirectoryOption runDirectory = new RunDirectoryOption();

    @Option(
            names = "--metrics",
            paramLabel = "HOST:PORT",
            converter = Converters.Address.class,
            description = "Serve Prometheus metrics at this address, and a link's status page.")
    private @Nullable InetSocketAddress metrics;

    @Option(
            names = "--log-level",
            paramLabel = "LEVEL",
            description = "info (default), or warning to log only problems.")
    private LogLevel logLevel = LogLevel.INFO;

    public LogLevel logLevel() {
        return logLevel;
    }

    public ServiceSettings settings(String defaultName) {
        return new ServiceSettings(Objects.requireNonNullElse(name, defaultName), runDirectory.directory(), metrics);
    }
}
