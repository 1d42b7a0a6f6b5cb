package org.refrain.cli.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.refrain.common.Failure;

/** The service manager, as far as setting up needs it. */
final class Systemd {
    private Systemd() {}

    static String unit(String link) {
        return "refrain@" + link;
    }

    static void requireRunning() {
        if (!Files.isDirectory(Path.of("/run/systemd/system"))) {
            throw new Failure(
                    "systemd is not running here",
                    "give --config-dir to write the files alone, and have your own service manager run 'refrain run --config FILE'");
        }
    }

    /** Returns once the daemon says that it forwards. */
    static void enableAndStart(String link) {
        Failure failed = new Failure(unit(link) + " did not start", "see why: journalctl -u " + unit(link));
        try {
            if (new ProcessBuilder("systemctl", "--quiet", "enable", "--now", unit(link))
                            .inheritIO()
                            .start()
                            .waitFor()
                    != 0) {
                throw failed;
            }
        } catch (IOException e) {
            throw new Failure("cannot run systemctl (" + e.getMessage() + ")", "start " + unit(link) + " yourself");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failed;
        }
    }
}
