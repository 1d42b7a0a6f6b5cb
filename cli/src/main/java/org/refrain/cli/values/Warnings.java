package org.refrain.cli.values;

import picocli.CommandLine.Model.CommandSpec;

/** The warnings of a command that keeps no log. */
public final class Warnings {
    private Warnings() {}

    public static void print(CommandSpec command, String warning) {
        command.commandLine().getErr().println("refrain: warning: " + Secrets.hide(warning));
    }
}
