package org.refrain.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "reset", description = "Empty the dictionaries of a running link, at both ends.")
final class ResetCommand implements Runnable {
    @Mixin
    private DaemonChoice daemon = new DaemonChoice();

    @Override
    public void run() {
        System.out.println(
                "emptied the dictionaries of " + daemon.client().reset().name());
    }
}
