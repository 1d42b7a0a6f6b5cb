package org.refrain.cli;

import java.util.stream.Stream;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.Status;
import org.refrain.common.stats.PeerState;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "reset", description = "Empty the dictionaries of a running link, at both ends.")
final class ResetCommand implements Runnable {
    @Mixin
    private DaemonChoice daemon = new DaemonChoice();

    @Override
    public void run() {
        ControlClient client = daemon.client();
        Status before = client.status();
        client.reset();
        boolean peerHears =
                Stream.of(Direction.values()).anyMatch(each -> before.of(each).state() == PeerState.UP);
        System.out.println("emptied the dictionaries of " + before.name()
                + (peerHears ? "" : "; its peer is out of reach, and will empty its own when they next meet"));
    }
}
