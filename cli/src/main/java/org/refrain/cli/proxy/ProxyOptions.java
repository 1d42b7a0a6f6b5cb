package org.refrain.cli.proxy;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.options.BareNumbers;
import org.refrain.cli.options.Configurations;
import org.refrain.cli.options.ServiceOptions;
import org.refrain.cli.values.Converters;
import org.refrain.common.Failure;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Search;
import org.refrain.endhost.cache.CacheSettings;
import org.refrain.endhost.daemon.ProxyDaemon;
import org.refrain.endhost.proxy.ProxySettings;
import org.refrain.service.reload.Reading;
import org.refrain.service.reload.Reloader;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The mixin of options that both ends of the proxy have. */
final class ProxyOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--credentials",
            paramLabel = "FILE",
            description = "This end's file from 'refrain proxy credentials'.")
    private @Nullable Path credentials;

    @Option(names = "--plaintext", description = "Use no TLS: the link is neither encrypted nor authenticated.")
    private boolean plaintext;

    @Option(
            names = "--cache",
            paramLabel = "SIZE",
            converter = Converters.Size.class,
            description = "Cache for each client and direction, 64K to 1G; the smaller end's is used (default: 16M).")
    private long cacheBytes = CacheSettings.DEFAULT.bytes();

    @Option(
            names = "--scheme",
            paramLabel = "NAME",
            description = "How this end searches what it sends: match (default), or chunk to keep only hashes.")
    private CacheSettings.Matching scheme = CacheSettings.DEFAULT.matching();

    @Option(names = "--max-connections", paramLabel = "N", description = "Most connections at once (default: 1024).")
    private int maxConnections = 1024;

    @Option(
            names = "--idle-timeout",
            paramLabel = "SECONDS",
            description = "Drop the caches after this long without a connection (default: 3600).")
    private long idleSeconds = 3600;

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Mixin
    private ConfigOption config = new ConfigOption();

    @ArgGroup(validate = false, heading = "%nResearch options (the defaults were chosen by measurement):%n")
    private Research research = new Research();

    ProxySettings settings(InetSocketAddress listen, InetSocketAddress remote, int maxClients) {
        if (plaintext && credentials != null) {
            throw Failure.usage("--plaintext and --credentials exclude each other", "give one of them");
        }
        if (!plaintext && credentials == null) {
            throw Failure.usage(
                    "--credentials is missing",
                    "make them with 'refrain proxy credentials DIR', or give --plaintext on a network that you trust");
        }
        Search search = new Search(research.sampler, research.window, research.period);
        return new ProxySettings(
                listen,
                remote,
                credentials,
                new CacheSettings(cacheBytes, scheme, search),
                maxClients,
                maxConnections,
                Duration.ofSeconds(idleSeconds));
    }

    Reading<ProxyDaemon> read(ProxyDaemon daemon) {
        return new Reading<>(Configurations.of(command), service.logLevel(), daemon);
    }

    void run(Reading<ProxyDaemon> started) {
        ProxyDaemon daemon = started.settings();
        ServiceSettings serviceSettings = service.settings(config.stemOr(daemon.role()));
        Journal journal = Journal.onStandardError();
        BareNumbers.warnings(command).forEach(journal::warn);
        Reloader<ProxyDaemon> reloader = new Reloader<>(
                started,
                () -> Configurations.readAgain(command, ProxyCommand.End.class, ProxyCommand.End::read),
                journal);
        daemon.run(serviceSettings, reloader, journal);
    }

    static final class Research {
        private static final Search USUAL = CacheSettings.DEFAULT.search();

        @Option(
                names = "--sampler",
                paramLabel = "NAME",
                description = "How windows are sampled: product, modp, maxp, fixed or samplebyte.")
        private Sampling sampler = USUAL.sampling();

        @Option(names = "--window", paramLabel = "N", description = "Bytes that one sample covers, 8 to 64.")
        private int window = USUAL.window();

        @Option(names = "--period", paramLabel = "N", description = "Mean bytes between samples, 8 to 512.")
        private int period = USUAL.period();
    }
}
