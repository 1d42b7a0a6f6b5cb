package org.refrain.appliance;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.netlink.DropChain;

/** Keeps the frames that arrive on a port from the box's own protocols, also when the port is removed and returns. */
final class PortShield implements AutoCloseable {
    private static final int NO_INTERFACE = 0;

    private final String port;
    private final Consumer<String> log;
    private @Nullable DropChain chain;
    private int index = NO_INTERFACE;
    private boolean closed;

    PortShield(String port, Consumer<String> log) {
        this.port = port;
        this.log = log;
        refresh();
    }

    /** For any thread. */
    synchronized void refresh() {
        Device device = Device.find(port).orElse(null);
        if (closed || (device != null && device.index() == index)) {
            return;
        }
        release();
        if (device != null) {
            index = device.index();
            try {
                chain = new DropChain(device);
            } catch (IOException e) {
                log.accept("the box's own addresses may be reached through " + port + " (" + e.getMessage()
                        + "); use Linux 5.12 or later with nf_tables, or a firewall");
            }
        }
    }

    private void release() {
        if (chain != null) {
            chain.close();
        }
        chain = null;
        index = NO_INTERFACE;
    }

    @Override
    public synchronized void close() {
        closed = true;
        release();
    }
}
