package org.refrain.cli.control;

import java.util.stream.Stream;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.Status;
import org.refrain.common.stats.PeerState;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "reset",
        description = "Empty the dictionaries of a running link, at both ends.",
        footer = {"  # Erase stored traffic. Run it at both ends.", "  sudo refrain reset --overwrite"})
public final class ResetCommand implements Runnable {
    @Mixin
    private DaemonChoice daemon = new DaemonChoice();

    @Option(
            names = "--overwrite",
            description = "Also write zeros over this end's stored payloads, on disk and in memory, and wait for that. "
                    + "Frames pass unchanged meanwhile.")
    private boolean overwrite;

    @Override
    public void run() {
        ControlClient client = daemon.client();
        Status before = client.status();
        if (overwrite) {
            client.overwrite();
        } else {
            client.reset();
        }
        boolean peerHears =
                Stream.of(Direction.values()).anyMatch(each -> before.of(each).state() == PeerState.UP);
        System.out.println("emptied the dictionaries of " + before.name()
                + (peerHears ? "" : "; its peer is out of reach, and will empty its own when they next meet"));
        if (overwrite) {
            System.out.println("overwrote the payloads at this end; for those at the far end, run this there too");
        }
    }
}
