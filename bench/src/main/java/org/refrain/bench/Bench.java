package org.refrain.bench;

import org.refrain.bench.analyzer.ReadingBench;
import org.refrain.bench.analyzer.StreamBench;
import org.refrain.bench.endhost.PackBench;
import org.refrain.bench.endhost.ProxyBench;
import org.refrain.bench.headers.HeaderTable;
import org.refrain.bench.hub.HubBench;
import org.refrain.bench.live.Failover;
import org.refrain.bench.live.Footprint;
import org.refrain.bench.live.Forwarding;
import org.refrain.bench.live.LoadedPing;
import org.refrain.bench.live.LossRepair;
import org.refrain.bench.live.LossyLinks;
import org.refrain.bench.live.Manners;
import org.refrain.bench.live.ManyCalls;
import org.refrain.bench.live.MarkedCall;
import org.refrain.bench.live.QuietLink;
import org.refrain.bench.live.RepeatedBytes;
import org.refrain.bench.live.Roaming;
import org.refrain.bench.live.SlowStart;
import org.refrain.bench.live.TracedLinks;
import org.refrain.bench.live.TunnelRace;
import org.refrain.bench.live.WarmRestart;
import org.refrain.bench.schemes.SchemeTable;
import org.refrain.bench.schemes.Speed;
import org.refrain.bench.sim.Simulation;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point behind {@code scripts/bench}: one subcommand for each benchmark. */
@Command(
        name = "scripts/bench",
        description = "Runs one benchmark. docs/performance.md gives each one's method and results.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        showDefaultValues = true,
        subcommands = {
            SchemeTable.class,
            Speed.class,
            HeaderTable.class,
            Simulation.class,
            Forwarding.class,
            Footprint.class,
            LossyLinks.class,
            LossRepair.class,
            SlowStart.class,
            LoadedPing.class,
            TracedLinks.class,
            Manners.class,
            MarkedCall.class,
            ManyCalls.class,
            RepeatedBytes.class,
            QuietLink.class,
            TunnelRace.class,
            Roaming.class,
            Failover.class,
            WarmRestart.class,
            HubBench.class,
            ReadingBench.class,
            StreamBench.class,
            PackBench.class,
            ProxyBench.class
        })
public final class Bench {
    private Bench() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }
}
