package org.refrain.appliance.bypass;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.refrain.appliance.netlink.Redirect;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;

/**
 * A shell script that turns the bypass on, left for the service manager while a daemon holds the ports. After a kill it
 * needs neither the config file, which may have changed, nor a new Java, which is slow to start on a box in trouble.
 */
public final class BypassScript {
    private static final String SYSTEM_PATH = "/usr/sbin:/sbin";

    private final Path file;

    public BypassScript(Path daemonFolder) {
        file = daemonFolder.resolve("bypass.sh");
    }

    static boolean canRun() {
        return Stream.of((SYSTEM_PATH + ":" + System.getenv("PATH")).split(":", -1))
                .map(folder -> Path.of(folder, "tc"))
                .anyMatch(program -> program.isAbsolute() && Files.isExecutable(program));
    }

    public void write(Bypass bypass) {
        String script = "PATH=" + SYSTEM_PATH + ":$PATH\n"
                + "connect() {\n"
                // A daemon that could not hand back has turned them on again.
                + "  ethtool -K \"$1\" gro off lro off >/dev/null 2>&1\n"
                + "  ip link set dev \"$1\" up promisc on\n"
                + "  tc qdisc add dev \"$1\" ingress 2>/dev/null\n"
                + "  tc filter add dev \"$1\" ingress pref " + Redirect.PRIORITY
                + " protocol all u32 match u32 0 0 action mirred egress redirect dev \"$2\"\n"
                + "}\n"
                + connect(bypass.lan(), bypass.wan()) + " && " + connect(bypass.wan(), bypass.lan())
                + " && echo 'the daemon is gone; the kernel carries frames between the ports'\n";
        try {
            Files.writeString(file, script);
        } catch (IOException e) {
            throw failure("write", e);
        }
    }

    public void remove() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw failure("remove", e);
        }
    }

    private static String connect(String from, String to) {
        return "connect " + quoted(from) + " " + quoted(to);
    }

    private static String quoted(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }

    private Failure failure(String action, IOException cause) {
        return new Failure(
                "cannot " + action + " " + file + " (" + FileFailure.reason(cause) + ")", "choose another --run-dir");
    }
}
