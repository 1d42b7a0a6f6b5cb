package org.refrain.appliance.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.MtuAdvice;
import org.refrain.appliance.port.Receiver;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusText;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.PeerState;

/** Whether there is a far box: by the word of the running daemon, or else by listening, which sends nothing. */
final class PeerChecks {
    private static final long LISTENING_SECONDS = 3;

    private PeerChecks() {}

    static List<Finding> askDaemon(DaemonSettings settings) {
        RunDirectory directory = settings.service().runDirectory();
        String port = settings.tunnel() == null ? settings.wan() : settings.lan();
        // Daemons in other network namespaces may have ports of the same names.
        return directory.running().stream()
                .sorted(Comparator.comparing(
                        name -> !name.equals(settings.service().name())))
                .flatMap(name -> statusOf(new ControlClient(directory, name)).stream())
                .filter(status -> status.settings().containsValue(port))
                .findFirst()
                .map(PeerChecks::findingsOf)
                .orElse(List.of(Finding.warning(
                        "a daemon is using " + port + ", but does not answer in " + directory.path(),
                        "run this as root with its --run-dir, or restart it")));
    }

    static Optional<Status> statusOf(ControlClient daemon) {
        try {
            return Optional.of(daemon.status());
        } catch (Failure silent) {
            return Optional.empty();
        }
    }

    private static List<Finding> findingsOf(Status status) {
        List<Finding> findings = new ArrayList<>();
        findings.add(Finding.ok("the daemon '" + status.name() + "' is running"));
        status.warnings().forEach(warning -> findings.add(Finding.warning(warning, "")));
        for (Direction direction : Direction.values()) {
            PeerState state = status.of(direction).state();
            String fact = Units.label(direction) + ": " + StatusText.peer(status.of(direction));
            if (state != PeerState.PASS_THROUGH) {
                findings.add(state == PeerState.UP ? Finding.ok(fact) : Finding.problem(fact, ""));
            }
        }
        return findings;
    }

    static Finding listen(Device lan, Device wan, DaemonSettings settings) {
        PeerListener onLan = new PeerListener(settings);
        PeerListener onWan = new PeerListener(settings);
        try (Receiver lanFrames = new Receiver(lan, new Counters(), new MtuAdvice());
                Receiver wanFrames = new Receiver(wan, new Counters(), new MtuAdvice());
                Poller poller = new Poller(2)) {
            long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(LISTENING_SECONDS);
            while (!onLan.hasHeard() && !onWan.hasHeard() && System.nanoTime() < endNs) {
                poller.watch(0, lanFrames.socket());
                poller.watch(1, wanFrames.socket());
                poller.await(endNs - System.nanoTime());
                lanFrames.receive(onLan);
                wanFrames.receive(onWan);
            }
        } catch (IOException e) {
            return Finding.problem("cannot capture (" + e.getMessage() + ")", "check the ports with 'ip link'");
        }
        if (onLan.hasHeard()) {
            return Finding.problem(
                    "a peer is heard on the LAN port " + lan.name(), "swap --lan and --wan, or the cables");
        }
        if (!onWan.hasHeard()) {
            return Finding.warning(
                    "no peer was heard on " + wan.name() + " in " + LISTENING_SECONDS + " seconds",
                    "start Refrain at the far end, with the same --ethertype");
        }
        String heard = "a peer is heard on " + wan.name();
        return onWan.mismatch()
                .map(state -> Finding.problem(heard + ", but " + state.advice(), ""))
                .orElse(Finding.ok(heard));
    }
}
