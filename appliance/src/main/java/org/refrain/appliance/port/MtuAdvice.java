package org.refrain.appliance.port;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.refrain.appliance.linux.Device;

/** Remembers for a while why frames were too long for a port, in order to name the cure. */
public final class MtuAdvice {
    private static final long MEMORY_NS = TimeUnit.MINUTES.toNanos(10);

    private int neededMtu;
    private boolean unsegmentable;
    private long latestNs;

    void onTooLong(int mtu) {
        neededMtu = Math.max(neededMtu, mtu);
        latestNs = System.nanoTime();
    }

    void onUnsegmentable() {
        unsegmentable = true;
        latestNs = System.nanoTime();
    }

    void addWarnings(Device port, List<String> warnings) {
        if (System.nanoTime() - latestNs > MEMORY_NS) {
            neededMtu = 0;
            unsegmentable = false;
        }
        if (neededMtu > port.mtu()) {
            warnings.add("frames too long for " + port.name() + " were dropped; raise the MTU: ip link set "
                    + port.name() + " mtu " + neededMtu);
        }
        if (unsegmentable) {
            warnings.add("frames too long for " + port.name() + " arrived that cannot be segmented here; turn off the"
                    + " sender's segmentation offloads with 'ethtool -K'");
        }
    }
}
