package org.refrain.common.link;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.WireFrame;

/** One box without its ports: hands each frame to the half that it is for. Only one thread may call it. */
public final class Station implements AutoCloseable {
    private final WanChannel wan;
    private final Outbound outbound;
    private final Inbound inbound;
    private final WireFrame wire = new WireFrame();

    public Station(WanChannel wan, Outbound outbound, Inbound inbound) {
        this.wan = wan;
        this.outbound = outbound;
        this.inbound = inbound;
    }

    public void onLanFrame(Frame frame, long nowNs) {
        int typeOffset = Ethernet.typeOffset(frame);
        if (isOurs(frame, typeOffset)) {
            wan.outboundCounters().increment(Counter.DROP_OWN_ETHERTYPE);
            wan.watch().note(PeerState.PORTS_SWAPPED, "Refrain's EtherType on the LAN port", nowNs);
            return;
        }
        if (typeOffset > Ethernet.ADDRESSES_BYTES) {
            wan.paths().onTaggedTraffic(frame, typeOffset, nowNs);
        }
        wan.outboundCounters().countIn(frame);
        frame.setReceipt(Frame.NO_RECEIPT);
        outbound.onLanFrame(frame, nowNs);
    }

    public void onWanFrame(Frame frame, long nowNs) {
        int typeOffset = Ethernet.typeOffset(frame);
        if (!isOurs(frame, typeOffset)) {
            if (typeOffset >= 0 && Ethernet.destination(frame) == ControlFrame.DESTINATION) {
                String seen = String.format("EtherType 0x%04X", Bytes.u16(frame.bytes(), typeOffset));
                onStranger(frame, PeerState.ETHERTYPE_MISMATCH, seen, nowNs);
            }
            wan.inboundCounters().countIn(frame);
            inbound.onPlainFrame(frame, nowNs);
        } else if (!wire.wrap(frame, typeOffset)) {
            wan.inboundCounters().increment(Counter.DROP_MALFORMED);
            if (wire.version() > WireFrame.VERSION && Ethernet.destination(frame) == ControlFrame.DESTINATION) {
                onStranger(frame, PeerState.VERSION_MISMATCH, "protocol version " + wire.version(), nowNs);
            }
        } else if (wire.type() == WireFrame.Type.CONTROL) {
            onControlFrame(frame, nowNs);
        } else if (wan.authenticator().verify(wire)) {
            wan.inboundCounters().countIn(frame);
            inbound.onEncodedFrame(wire, nowNs);
        } else {
            wan.inboundCounters().increment(Counter.DROP_UNAUTHENTIC);
        }
    }

    /** Call it after each batch of frames, and again by the time that it returns. */
    public long onTick(long nowNs) {
        return Math.min(inbound.onTick(nowNs), outbound.onTick(nowNs));
    }

    /** Takes the {@link Frame#receipt} of a WAN frame that never left. Never call it from inside a sink. */
    public void onSendRefused(long receipt) {
        if (receipt != Frame.NO_RECEIPT) {
            outbound.onSendRefused(receipt);
        }
    }

    /** Takes how long the frames now being read have waited, so that effort drops before frames do. */
    public void onBacklog(long lagNs, long nowNs) {
        outbound.onBacklog(lagNs, nowNs);
    }

    /** Empties the dictionaries of both directions, at both ends. */
    public void reset(long nowNs) {
        outbound.reset(nowNs);
        inbound.reset(nowNs);
    }

    public void sayGoodbye(long nowNs) {
        outbound.sayGoodbye(nowNs);
        inbound.sayGoodbye(nowNs);
    }

    public DirectionStatus outboundStatus(long nowNs) {
        return outbound.status(nowNs);
    }

    public DirectionStatus inboundStatus(long nowNs) {
        return inbound.status(nowNs);
    }

    /** Closes the halves and their dictionaries. */
    @Override
    public void close() {
        outbound.close();
        inbound.close();
    }

    private void onControlFrame(Frame frame, long nowNs) {
        Counters counters = wan.inboundCounters();
        ControlFrame control = ControlFrame.isIntact(wire) ? ControlFrame.read(wire) : null;
        if (control == null) {
            counters.increment(Counter.DROP_MALFORMED);
        } else if (!wan.authenticator().verify(wire)) {
            counters.increment(Counter.DROP_UNAUTHENTIC);
            onStranger(frame, PeerState.KEY_MISMATCH, keyOfSender(), nowNs);
        } else if (control.instance() == wan.instance()) {
            counters.increment(Counter.DROP_LOOP);
            wan.watch().note(PeerState.LOOP, "this box's own control frames on the WAN port", nowNs);
        } else {
            wan.watch().onPeerHeard(Ethernet.source(frame), control.role(), nowNs);
            wan.paths().onPeerHeard(frame, wire.typeOffset(), nowNs);
            boolean forward = control.message().isForward();
            (forward ? counters : wan.outboundCounters()).add(Counter.CONTROL_BYTES_RECEIVED, frame.length());
            (forward ? inbound : outbound).onControl(control, nowNs);
        }
    }

    private String keyOfSender() {
        if (!wire.isKeyed()) {
            return "no key";
        }
        return wan.authenticator().hasKey() ? "another key" : "a key, while this box has none";
    }

    private void onStranger(Frame frame, PeerState cause, String whatItUses, long nowNs) {
        wan.watch().onStranger(Ethernet.source(frame), cause, whatItUses, nowNs);
    }

    private boolean isOurs(Frame frame, int typeOffset) {
        return typeOffset >= 0 && Bytes.u16(frame.bytes(), typeOffset) == wan.etherType();
    }
}
