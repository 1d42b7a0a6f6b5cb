package org.refrain.appliance.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.refrain.common.Internal;

/** How many frames have found each interface's queue full, as of one moment. */
@Internal
public final class TransmitDrops {
    private static final int COLUMN = 11;

    private final Map<String, String> rows = new HashMap<>();

    /** Not from /sys, which may show another network namespace. */
    public TransmitDrops() {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self/net/dev"))) {
                int colon = line.indexOf(':');
                if (colon > 0) {
                    rows.put(line.substring(0, colon).strip(), line.substring(colon + 1));
                }
            }
        } catch (IOException unknown) {
            rows.clear();
        }
    }

    /** Zero if it is not known. */
    public long of(String name) {
        String row = rows.get(name);
        return row == null ? 0 : Long.parseLong(row.strip().split(" +", -1)[COLUMN]);
    }
}
