package org.refrain.appliance;

import java.io.IOException;
import java.util.Map;
import org.refrain.appliance.port.FramePort;
import org.refrain.appliance.status.WanTotals;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.NodeSettings;

/** The two ports of a box, and all else in which a bridge and a tunnel differ while they forward. */
sealed interface Sides extends AutoCloseable permits BridgeSides, TunnelSides {
    /** Claims the ports. The interfaces are not touched yet. */
    static Sides claim(DaemonSettings settings, WanMeter meter) throws IOException {
        TunnelSettings tunnel = settings.tunnel();
        return tunnel == null ? new BridgeSides(settings, meter) : new TunnelSides(settings, tunnel, meter);
    }

    FramePort lan();

    FramePort wan();

    NodeSettings nodeSettings();

    /** What the carrier bills. For any thread. */
    WanTotals wanTotals();

    void addSettings(Map<String, String> shown, long nowNs);

    /** What the node says of a direction, unless the fault lies below it. */
    DirectionStatus explain(DirectionStatus ofNode, long nowNs);

    @Override
    void close() throws IOException;
}
