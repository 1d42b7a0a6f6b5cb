package org.refrain.appliance;

import java.io.IOException;
import java.util.Map;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.port.FramePort;
import org.refrain.appliance.port.Port;
import org.refrain.appliance.status.WanTotals;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.NodeSettings;

/** Two Ethernet ports. */
final class BridgeSides implements Sides {
    private final DaemonSettings settings;
    private final LinkSettings link;
    private final Port lan;
    private final Port wan;
    private final PortMeter billed;

    BridgeSides(DaemonSettings settings, WanMeter meter) throws IOException {
        this.settings = settings;
        Device device = Device.find(settings.wan()).orElseThrow(() -> new IOException(settings.wan() + " is gone"));
        link = new LinkSettings(settings.role(), settings.etherType(), device.address(), device.mtu(), settings.key());
        lan = new Port(settings.lan(), meter.outbound(), meter.inbound());
        wan = new Port(settings.wan(), meter.inbound(), meter.outbound());
        lan.mergeSegments();
        wan.expectDatagrams(settings.etherType());
        billed = new PortMeter(settings.wan());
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
        return settings.forNode(link);
    }

    @Override
    public WanTotals wanTotals() {
        return billed.read();
    }

    @Override
    public void addSettings(Map<String, String> shown, long nowNs) {
        shown.put("lan", settings.lan());
        shown.put("wan", settings.wan());
    }

    @Override
    public DirectionStatus explain(DirectionStatus ofNode, long nowNs) {
        return ofNode;
    }

    @Override
    public void close() throws IOException {
        try (lan) {
            wan.close();
        }
    }
}
