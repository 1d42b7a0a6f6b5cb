package org.refrain.cli.control;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.RateHistory;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusJson;
import org.refrain.appliance.status.StatusText;
import org.refrain.common.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "stats",
        description = "Show whether a running daemon works, what it saves, and if nothing, why.",
        footer = {
            "  sudo refrain stats --watch",
            "  sudo refrain stats fleet --spoke ship",
            "  sudo refrain stats --json | jq .outbound.saved_percent"
        })
public final class StatsCommand implements Runnable {
    private static final String CLEAR_SCREEN = "\033[H\033[J";
    /** Of a terminal's 24, the graphs take five and the cursor one. */
    private static final int ROWS_ABOVE_GRAPHS = 18;

    @Mixin
    private DaemonChoice daemon = new DaemonChoice();

    @Option(names = "--json", description = "Print one line of JSON, with every counter.")
    private boolean json;

    @Option(names = "--watch", description = "Refresh every second, with rates and a graph, until Ctrl-C.")
    private boolean watch;

    @Option(names = "--spoke", paramLabel = "NAME", description = "Of a hub, show this spoke in full.")
    private @Nullable String spoke;

    @Override
    public void run() {
        ControlClient client = daemon.client();
        if (json && spoke != null) {
            throw Failure.usage("--json lists every spoke", "leave out --spoke, and pick it from 'peers'");
        } else if (json) {
            show(() -> client.statusJson() + "\n");
        } else if (watch) {
            String bars = isUnicodeTerminal() ? RateHistory.BLOCKS : RateHistory.ASCII;
            List<RateHistory> histories = Stream.of(Direction.values())
                    .map(direction -> new RateHistory(direction, bars))
                    .toList();
            // A mistaken name is an error now. Later on, a daemon that is restarting is waited for.
            client.statusJson();
            show(() -> (Ansi.AUTO.enabled() ? CLEAR_SCREEN : "\n") + livePage(client, histories));
        } else {
            String answer = client.statusJson();
            show(() -> ProxyPage.of(answer).orElseGet(() -> page(StatusJson.read(answer))));
        }
    }

    private void show(Supplier<String> page) {
        System.out.print(page.get());
        while (!System.out.checkError() && watch) {
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            System.out.print(page.get());
        }
    }

    private String page(Status status) {
        return StatusText.page(status, chosenSpoke(status));
    }

    private @Nullable PeerStatus chosenSpoke(Status status) {
        if (spoke == null) {
            return null;
        }
        return status.spoke(spoke)
                .orElseThrow(() -> new Failure(
                        "'" + status.name() + "' has no spoke named '" + spoke + "'",
                        "leave out --spoke to see its peers"));
    }

    private String livePage(ControlClient client, List<RateHistory> histories) {
        try {
            String answer = client.statusJson();
            Optional<String> proxyPage = ProxyPage.of(answer);
            if (proxyPage.isPresent()) {
                return proxyPage.get();
            }
            Status status = StatusJson.read(answer);
            PeerStatus chosen = chosenSpoke(status);
            StringBuilder page = new StringBuilder(StatusText.brief(status, chosen, ROWS_ABOVE_GRAPHS)).append('\n');
            for (RateHistory history : histories) {
                history.add(chosen == null ? status.total() : chosen, System.nanoTime());
                page.append(history.graph());
            }
            return page.toString();
        } catch (Failure failure) {
            return failure.getMessage() + "\n";
        }
    }

    private static boolean isUnicodeTerminal() {
        return "UTF-8".equals(System.getProperty("native.encoding"));
    }
}
