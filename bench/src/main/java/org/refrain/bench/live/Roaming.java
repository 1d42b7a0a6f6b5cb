package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Nat;
import org.refrain.lab.Program;
import org.refrain.lab.Tunnel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The listening side pings, which is the harder case: only the caller can mend the path. */
@Command(name = "roaming", description = "How soon a tunnel resumes behind a kernel NAT, and what it costs when idle.")
public final class Roaming implements Runnable {
    private static final Pattern REPLY = Pattern.compile("\\[([\\d.]+)].*bytes from");
    private static final Duration MONTH = Duration.ofDays(31);

    @Option(names = "--runs", description = "Times that each mishap happens; 0 for none.")
    private int runs = 3;

    @Option(names = "--idle", description = "The seconds for which the idle tunnel is watched; 0 for none.")
    private int idleSeconds = 600;

    private int moves;

    @Override
    public void run() {
        try (Lab lab = new Lab()) {
            Line line = Tunnel.twoMachines(lab);
            Nat nat = Nat.between(line);
            // Many routers forget a mapping this soon.
            nat.router().run("sysctl -qw net.netfilter.nf_conntrack_udp_timeout_stream=30");
            Tunnel tunnel = Tunnel.overTaps(line, Nat.PUBLIC);
            line.awaitPing();
            if (runs > 0) {
                Markdown.header("Mishap", "Seconds without an answer: median, worst");
                measure("The NAT's address changes", line, () -> nat.moveTo("198.51.100." + (10 + moves++ % 200)));
                measure("The listener is killed and started", line, () -> crash(tunnel.listener()));
                measure("The caller is killed and started", line, () -> crash(tunnel.caller()));
            }
            if (idleSeconds > 0) {
                watchIdle(line, nat);
            }
        }
    }

    private static void crash(Daemon daemon) {
        daemon.program().kill();
        daemon.startAgain();
    }

    private void measure(String title, Line line, Runnable mishap) {
        Series gaps = new Series();
        for (int run = 0; run < runs; run++) {
            Program ping = line.server().start(List.of("ping", "-nD", "-i", "0.05", "-c", "1500", Line.CLIENT));
            Await.sleep(Duration.ofSeconds(2));
            mishap.run();
            double resumed = System.currentTimeMillis() / 1e3 + 1;
            Await.until(
                    () -> DoubleStream.of(replies(ping)).anyMatch(time -> time > resumed), () -> "an answer: " + ping);
            ping.kill();
            double[] times = replies(ping);
            double gap = 0;
            for (int i = 1; i < times.length; i++) {
                gap = Math.max(gap, times[i] - times[i - 1]);
            }
            gaps.add(gap);
        }
        Markdown.row("%s | %.1f, %.1f", title, gaps.median(), gaps.quantile(1));
    }

    private static double[] replies(Program ping) {
        return REPLY.matcher(ping.output())
                .results()
                .mapToDouble(reply -> Double.parseDouble(reply.group(1)))
                .toArray();
    }

    private void watchIdle(Line line, Nat nat) {
        Await.sleep(Duration.ofSeconds(15));
        long before = nat.forwardedBytes();
        Await.sleep(Duration.ofSeconds(idleSeconds));
        long bytes = nat.forwardedBytes() - before;
        int status = line.server()
                .start(List.of("ping", "-c", "1", "-W", "1", Line.CLIENT))
                .awaitExit();
        Markdown.header("Idle for", "IP bytes, both ways", "MB a month", "The caller can still be reached");
        Markdown.row(
                "%d s | %d | %.1f | %s",
                idleSeconds, bytes, bytes / 1e6 * MONTH.toSeconds() / idleSeconds, status == 0 ? "yes" : "no");
    }
}
