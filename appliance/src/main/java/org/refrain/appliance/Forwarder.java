package org.refrain.appliance;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.FramePort;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Moment;
import org.refrain.common.wire.WireFrame;
import org.refrain.node.Node;

/** The forwarding loop: one thread that moves frames between two ports, through the node. */
final class Forwarder {
    private static final int LAN = 0;
    private static final int WAN = 1;
    private static final long UPKEEP_PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final boolean HAS_SECOND_CORE = Runtime.getRuntime().availableProcessors() > 1;

    private final FramePort lan;
    private final FramePort wan;
    private final Node node;
    private final Poller poller;
    private final Mailbox mailbox;
    private final int etherType;
    private final FrameSink lanWatcher;
    private final WireFrame wire = new WireFrame();
    private final Moment saturated = new Moment();
    // Made once, so that the loop allocates nothing.
    private final FrameSink fromLan = this::onLanFrame;
    private final FrameSink fromWan = this::onWanFrame;
    private final LongConsumer onRefused;

    private volatile boolean stopping;
    private final AtomicBoolean portsMayHaveChanged = new AtomicBoolean(true);
    private volatile boolean bypassWanted;
    private volatile boolean sessionsSuspended;
    private boolean bypassed;
    private long nowNs;

    Forwarder(FramePort lan, FramePort wan, Node node, Poller poller, int etherType, FrameSink lanWatcher) {
        this.lanWatcher = lanWatcher;
        this.etherType = etherType;
        this.lan = lan;
        this.wan = wan;
        this.node = node;
        this.poller = poller;
        mailbox = new Mailbox(poller::wake);
        onRefused = node::onSendRefused;
    }

    /** Forwards until {@link #stop}. The heartbeat is run twice a second, for as long as the loop turns. */
    void run(Runnable heartbeat) {
        long upkeepNs = System.nanoTime();
        long tickNs = upkeepNs;
        LoadMeter load = new LoadMeter(upkeepNs);
        while (!stopping) {
            poller.watch(LAN, lan.socket());
            poller.watch(WAN, wan.socket());
            long asleepNs = System.nanoTime();
            poller.await(Math.min(tickNs, upkeepNs) - asleepNs);
            nowNs = System.nanoTime();
            if (load.isSaturatedAfter(asleepNs, nowNs)) {
                node.onSaturated(nowNs);
                saturated.mark(nowNs);
                shareWork(HAS_SECOND_CORE);
            }
            if (bypassed != bypassWanted) {
                changeOver();
            }
            if (portsMayHaveChanged.getAndSet(false)) {
                refreshPorts();
            }
            if (nowNs >= upkeepNs) {
                if (!lan.isWorking() || !wan.isWorking()) {
                    refreshPorts();
                }
                if (!saturated.isWithin(UPKEEP_PERIOD_NS, nowNs)) {
                    shareWork(false);
                }
                heartbeat.run();
                upkeepNs = nowNs + UPKEEP_PERIOD_NS;
            }
            mailbox.runTasks();
            tickNs = bypassed ? upkeepNs : turn();
        }
        sayGoodbye();
    }

    /** Serves each port once, and returns when the node next wants a turn. */
    private long turn() {
        if (poller.isReady(LAN)) {
            node.onBacklog(lan.receive(fromLan), nowNs);
            flush();
        }
        if (poller.isReady(WAN)) {
            nowNs = System.nanoTime();
            wan.receive(fromWan);
            flush();
        }
        nowNs = System.nanoTime();
        long tickNs = Math.min(node.onTick(nowNs), wan.onTick(nowNs));
        flush();
        return tickNs;
    }

    private void onLanFrame(Frame frame) {
        if (!wan.isEcho(frame)) {
            lanWatcher.accept(frame);
            node.onLanFrame(frame, nowNs);
            wan.takeRefused(onRefused);
        }
    }

    private void onWanFrame(Frame frame) {
        if (!sessionsSuspended || !isControl(frame)) {
            node.onWanFrame(frame, wan.arrivalNs(nowNs), nowNs);
        }
    }

    private boolean isControl(Frame frame) {
        int at = Ethernet.typeOffset(frame);
        return at >= 0
                && Bytes.u16(frame.bytes(), at) == etherType
                && wire.wrap(frame, at)
                && wire.type() == WireFrame.Type.CONTROL;
    }

    private void shareWork(boolean wanted) {
        lan.shareWork(wanted);
        wan.shareWork(wanted);
    }

    private void flush() {
        lan.flush();
        wan.flush();
        wan.takeRefused(onRefused);
    }

    private void refreshPorts() {
        if (!bypassed) {
            lan.refresh();
            wan.refresh();
            if (!wan.isWorking()) {
                node.onWanDown(nowNs);
            }
        }
    }

    /** A port captures frames before the bypass takes them, so forwarding beside it would send each one twice. */
    private void changeOver() {
        if (bypassed) {
            bypassed = false;
            portsMayHaveChanged.set(true);
        } else {
            sayGoodbye();
            bypassed = true;
            lan.release();
            wan.release();
        }
    }

    private void sayGoodbye() {
        if (!bypassed) {
            // The bypass may come next, and must overtake no frame.
            shareWork(false);
            node.sayGoodbye(System.nanoTime());
            flush();
        }
    }

    /** For the forwarding thread. */
    boolean isBypassed() {
        return bypassed;
    }

    /** For other threads: does the work between two turns of the loop. */
    <T> T call(Supplier<T> work) {
        return mailbox.call(work);
    }

    /** For other threads: empties the dictionaries. They stay empty, as no session begins while the peer goes unheard. */
    void suspendSessions() {
        sessionsSuspended = true;
        reset();
    }

    /** For other threads. */
    void reset() {
        call(() -> {
            // A refusal from before must not be held against the new session.
            shareWork(false);
            flush();
            node.reset(System.nanoTime());
            return true;
        });
    }

    /** For other threads. */
    void resumeSessions() {
        sessionsSuspended = false;
    }

    /** For other threads. */
    void onNetworkChange(boolean bypassOn) {
        bypassWanted = bypassOn;
        portsMayHaveChanged.set(true);
        poller.wake();
    }

    /** For other threads. */
    void stop() {
        stopping = true;
        poller.wake();
    }
}
