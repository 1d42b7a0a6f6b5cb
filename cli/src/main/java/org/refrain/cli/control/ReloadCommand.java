package org.refrain.cli.control;

import java.util.concurrent.Callable;
import org.refrain.service.reload.Outcome;
import org.refrain.service.reload.ReloadClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "reload",
        description =
                "Have a running daemon read its config file again, and say what was applied and what needs a restart.",
        footer = {"  # After an edit of wan-rate or log-level.", "  sudo refrain reload branch"})
public final class ReloadCommand implements Callable<Integer> {
    @Mixin
    private DaemonChoice daemon = new DaemonChoice();

    @Override
    public Integer call() {
        Outcome outcome = new ReloadClient(daemon.client()).reload();
        boolean sound = outcome.mistakes().isEmpty();
        outcome.tell((level, line) -> (sound ? System.out : System.err).println(line));
        return sound ? 0 : 1;
    }
}
