package org.refrain.appliance.port;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.refrain.appliance.linux.Device;

/** Remembers for a while why a port dropped frames, in order to name the cure. */
public final class MtuAdvice {
    private static final long MEMORY_NS = TimeUnit.MINUTES.toNanos(10);

    private int neededMtu;
    private boolean unfinishable;
    private long latestNs;

    void onTooLong(int mtu) {
        neededMtu = Math.max(neededMtu, mtu);
        latestNs = System.nanoTime();
    }

    void onUnfinishable() {
        unfinishable = true;
        latestNs = System.nanoTime();
    }

    void addWarnings(Device port, List<String> warnings) {
        if (System.nanoTime() - latestNs > MEMORY_NS) {
            neededMtu = 0;
            unfinishable = false;
        }
        if (neededMtu > port.mtu()) {
            warnings.add("frames too long for " + port.name() + " were dropped; raise the MTU: ip link set "
                    + port.name() + " mtu " + neededMtu);
        }
        if (unfinishable) {
            warnings.add("frames arrived on " + port.name() + " with offloads that cannot be finished here, and were"
                    + " dropped; turn off the sender's segmentation offloads with 'ethtool -K'");
        }
    }
}
