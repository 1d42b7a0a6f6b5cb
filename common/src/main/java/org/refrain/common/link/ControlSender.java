package org.refrain.common.link;

import java.util.function.Predicate;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.Counter;
import org.refrain.common.wan.WanMeter;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;

/** Frames, numbers and signs control messages, and sends each on every VLAN that may lead to the peer. */
final class ControlSender {
    private static final int STANDARD_MTU = 1500;

    private final LinkSettings link;
    private final Authenticator authenticator;
    private final VlanPaths paths;
    private final WanMeter meter;
    private final int instance;
    private final Frame frame = new Frame(2 * STANDARD_MTU);
    private Predicate<Frame> detour = frame -> false;
    private int counter;

    ControlSender(LinkSettings link, Authenticator authenticator, VlanPaths paths, WanMeter meter, int instance) {
        this.link = link;
        this.authenticator = authenticator;
        this.paths = paths;
        this.meter = meter;
        this.instance = instance;
    }

    void send(Message message, long session, long nowNs) {
        for (byte[] tags : paths.toTry(nowNs)) {
            new ControlFrame(link.role(), instance, session, ++counter, message)
                    .write(frame, link, tags, authenticator);
            (message.isForward() ? meter.outbound() : meter.inbound()).add(Counter.CONTROL_BYTES_SENT, frame.length());
            if (!detour.test(frame)) {
                meter.transmit(frame);
            }
        }
    }

    void setDetour(Predicate<Frame> other) {
        detour = other;
    }

    /** Jumbo frames are not relied on. */
    int maxMessageBytes() {
        return Math.min(link.mtu(), STANDARD_MTU) - ControlFrame.OVERHEAD_BYTES;
    }

    int instance() {
        return instance;
    }
}
