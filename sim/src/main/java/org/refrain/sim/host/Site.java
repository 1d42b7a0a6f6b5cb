package org.refrain.sim.host;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.sim.link.LinkShape;
import org.refrain.sim.link.OneWayLink;

/** One end of a {@link Testbed}: a host behind a box, and a competing host that reaches the link without it. */
public final class Site {
    private static final LinkShape LAN =
            LinkShape.of(1000, 0).withDelay(Duration.ofNanos(50_000)).withQueueBytes(Long.MAX_VALUE);
    private static final long HOST_MACS = 0x02_53_49_4D_00_00L;
    private static final long COMPETITOR_MACS = 0x02_53_49_4D_01_00L;

    private final int number;
    private final Timers timers;
    private final OneWayLink wan;
    private final Audit outgoing;
    private final Audit incoming;
    private final OneWayLink lan = new OneWayLink(LAN, 0, 0);
    private final OneWayLink competitorsLan = new OneWayLink(LAN, 0, 0);
    private final Map<Integer, FrameSink> sockets = new HashMap<>();
    private Clock clock;
    private Box box;
    private FrameSink watcher = frame -> {};
    private long tickNs;
    private long wanBytes;

    Site(int number, Timers timers, Clock clock, OneWayLink wan, Audit outgoing, Audit incoming) {
        this.number = number;
        this.timers = timers;
        this.clock = clock;
        this.wan = wan;
        this.outgoing = outgoing;
        this.incoming = incoming;
        box = Box.CABLE.start(this::leaveBoxForLan, this::leaveBoxForWan, 0);
    }

    /** Replaces the box, as a restart would. */
    public void install(Box.Factory factory) {
        box = factory.start(this::leaveBoxForLan, this::leaveBoxForWan, boxNowNs());
    }

    /** Replaces the clock that the seed chose. Once a box is installed, the time may only jump forward. */
    public void setClock(Clock other) {
        clock = other;
    }

    public long boxNowNs() {
        return clock.read(timers.nowNs());
    }

    /** From the hosts to the box: 1 Gbit/s with no loss, unless it is reshaped. */
    public OneWayLink lan() {
        return lan;
    }

    /** Sends any frame from the LAN. */
    public void send(Frame frame) {
        lan.offer(frame, timers.nowNs());
    }

    /** Shows the watcher each frame that the box gives to this LAN. */
    public void watch(FrameSink other) {
        watcher = other;
    }

    /** What the box has sent into the link, as the link bills it. */
    public long wanBytes() {
        return wanBytes;
    }

    long mac(boolean competing) {
        return (competing ? COMPETITOR_MACS : HOST_MACS) + number;
    }

    /** In 192.0.2.0/24, or 198.51.100.0/24 for the competitor. */
    int address(boolean competing) {
        return (competing ? 0xC633_6400 : 0xC000_0200) + number;
    }

    void transmit(Frame frame, boolean competing) {
        (competing ? competitorsLan : lan).offer(frame, timers.nowNs());
    }

    void bind(int clientPort, FrameSink socket) {
        sockets.put(clientPort, socket);
    }

    void unbind(int clientPort) {
        sockets.remove(clientPort);
    }

    boolean isBound(int clientPort) {
        return sockets.containsKey(clientPort);
    }

    void wake() {
        tickNs = timers.nowNs();
    }

    long nextDeadlineNs() {
        return Math.min(tickNs, Math.min(lan.nextDeadlineNs(), competitorsLan.nextDeadlineNs()));
    }

    void step(OneWayLink arriving) {
        long nowNs = timers.nowNs();
        arriving.poll(nowNs, this::arriveFromWan);
        lan.poll(nowNs, this::arriveFromLan);
        competitorsLan.poll(nowNs, frame -> wan.offer(frame, nowNs));
        if (tickNs <= nowNs) {
            box.onTick(boxNowNs());
            tickNs = clock.reaches(box.nextDeadlineNs(), nowNs);
        }
    }

    private void arriveFromLan(Frame frame) {
        outgoing.onEntered(frame);
        box.onLanFrame(frame, boxNowNs());
        wake();
    }

    private void arriveFromWan(Frame frame) {
        if (isCompetitors(frame)) {
            deliver(frame);
        } else {
            box.onWanFrame(frame, boxNowNs());
            wake();
        }
    }

    private void leaveBoxForWan(Frame frame) {
        long before = wan.offeredBytes();
        wan.offer(frame, timers.nowNs());
        wanBytes += wan.offeredBytes() - before;
    }

    private void leaveBoxForLan(Frame frame) {
        incoming.onLeft(frame);
        watcher.accept(frame);
        deliver(frame);
    }

    private void deliver(Frame frame) {
        FrameSink socket = sockets.get(Packets.clientPort(frame));
        if (socket != null) {
            socket.accept(frame);
        }
    }

    /** Either address is enough, since the link may have damaged the other. */
    private static boolean isCompetitors(Frame frame) {
        return frame.length() >= Ethernet.HEADER_BYTES
                && (Ethernet.destination(frame) >>> 8 == COMPETITOR_MACS >>> 8
                        || Ethernet.source(frame) >>> 8 == COMPETITOR_MACS >>> 8);
    }
}
