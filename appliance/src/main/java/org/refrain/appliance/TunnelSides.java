package org.refrain.appliance;

import java.io.IOException;
import java.util.Map;
import org.refrain.appliance.port.FramePort;
import org.refrain.appliance.port.Port;
import org.refrain.appliance.port.TapPort;
import org.refrain.appliance.status.WanTotals;
import org.refrain.appliance.tunnel.TunnelPort;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.appliance.tunnel.TunnelTap;
import org.refrain.appliance.tunnel.UdpCarrier;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.NodeSettings;

/** An Ethernet port or a TAP device, and a UDP socket. */
final class TunnelSides implements Sides {
    private final DaemonSettings settings;
    private final TunnelSettings tunnel;
    private final TapPort.Buffers buffers = new TapPort.Buffers();
    private final FramePort lan;
    private final TunnelPort wan;

    TunnelSides(DaemonSettings settings, TunnelSettings tunnel, WanMeter meter) throws IOException {
        this.settings = settings;
        this.tunnel = tunnel;
        wan = new TunnelPort(tunnel, settings.lan(), settings.etherType(), meter.outbound(), meter.inbound());
        lan = tunnel.tap()
                ? new TapPort(
                        settings.lan(),
                        TunnelTap.addressFor(tunnel.key(), tunnel.listens()),
                        new TunnelTap(tunnel, wan),
                        buffers,
                        meter.outbound(),
                        meter.inbound())
                : new Port(settings.lan(), meter.outbound(), meter.inbound());
        lan.mergeSegments();
    }

    @Override
    public FramePort lan() {
        return lan;
    }

    @Override
    public FramePort wan() {
        return wan;
    }

    @Override
    public NodeSettings nodeSettings() {
        return settings.forNode(UdpCarrier.linkSettings(settings.etherType(), tunnel.listens()))
                .through(wan.path());
    }

    @Override
    public WanTotals wanTotals() {
        return wan.wanTotals();
    }

    @Override
    public void addSettings(Map<String, String> shown, long nowNs) {
        shown.put(tunnel.tap() ? "tap" : "lan", settings.lan());
        wan.addSettings(shown, nowNs);
    }

    @Override
    public DirectionStatus explain(DirectionStatus ofNode, long nowNs) {
        return wan.explain(ofNode, nowNs);
    }

    @Override
    public void close() throws IOException {
        try (buffers;
                lan) {
            wan.close();
        }
    }
}
