package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Host;
import org.refrain.lab.Program;

/** Runs refrain's commands on a box, as an operator would. */
final class Commands {
    private Commands() {}

    static Program start(Host box, String words) {
        return box.start(line(box, words));
    }

    /** Mounts that the script makes are private to the command, and go with it. */
    static Program startAfter(String script, Host box, String words) {
        List<String> command = new ArrayList<>(List.of("sh", "-c", script + " && exec \"$@\"", "sh"));
        command.addAll(line(box, words));
        return box.start(command);
    }

    /** The command, with the lab's own folder of control sockets for the commands that use one. */
    static List<String> line(Host box, String words) {
        List<String> arguments = new ArrayList<>(List.of(words.split(" ")));
        if (!words.startsWith("bypass")) {
            arguments.add("--run-dir=" + box.lab().directory().resolve("run"));
        }
        return Checkout.refrain(arguments);
    }

    /** Returns once the daemon says that it forwards. */
    static Program forwarding(Program daemon) {
        awaitOutput(daemon, "is forwarding");
        return daemon;
    }

    static void awaitOutput(Program program, String text) {
        Await.until(() -> program.output().contains(text) || !program.isAlive(), program::toString);
        assertThat(program.output()).contains(text);
    }
}
