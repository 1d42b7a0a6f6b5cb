package org.refrain.appliance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.status.WanTotals;

/** The WAN port's own byte counters. They go on while the kernel bypasses a stopped daemon, as the carrier's bill does. */
final class PortMeter {
    private static final Path COUNTERS = Path.of("/proc/self/net/dev");
    private static final Path BOOT = Path.of("/proc/sys/kernel/random/boot_id");
    private static final int RECEIVED_COLUMN = 0;
    private static final int SENT_COLUMN = 8;

    private final String port;
    private final String boot;
    private WanTotals last = new WanTotals("unread", 0, 0);

    PortMeter(String port) throws IOException {
        this.port = port;
        boot = Files.readString(BOOT).strip();
    }

    /** While the port is gone, the last reading stands. */
    synchronized WanTotals read() {
        try {
            for (String line : Files.readAllLines(COUNTERS, ISO_8859_1)) {
                if (line.stripLeading().startsWith(port + ":")) {
                    String[] columns =
                            line.substring(line.indexOf(':') + 1).strip().split(" +", -1);
                    Device.find(port)
                            .ifPresent(device -> last = new WanTotals(
                                    "%s/%d/%012x".formatted(boot, device.index(), device.address()),
                                    Long.parseLong(columns[SENT_COLUMN]),
                                    Long.parseLong(columns[RECEIVED_COLUMN])));
                }
            }
        } catch (IOException unreadable) {
            // The counters go on, so the next reading makes up for this one.
        }
        return last;
    }
}
