package org.refrain.appliance.hub;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.LoadMeter;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.linux.TransmitDrops;
import org.refrain.appliance.port.TapPort;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.tunnel.ChannelReport;
import org.refrain.appliance.tunnel.Echoes;
import org.refrain.appliance.tunnel.TunnelTap;
import org.refrain.appliance.tunnel.UdpCarrier;
import org.refrain.appliance.udp.DatagramSink;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wan.WanMeter;
import org.refrain.link.secure.ChannelOwner;
import org.refrain.link.secure.ChannelStatus;
import org.refrain.link.secure.Responder;
import org.refrain.node.Node;
import org.refrain.node.Surroundings;
import org.refrain.service.talkers.Talkers;

/** The hub's end of one site's tunnel: its device, its channel and its node. For its worker, unless a method says more. */
final class Spoke {
    /** A turn is bounded by time, since one datagram may hold hundreds of frames. */
    private static final long BATCH_NS = Moment.MILLISECOND / 2;
    /** A spoke that takes less than a quarter of its worker keeps its savings, whatever the others do. */
    private static final int LIGHT_SPARE_PERCENT = 75;

    final Invitation invitation;
    final Worker worker;

    private final Commons commons;
    private final WanMeter meter = new WanMeter(this::sendToWan);
    private final Inbox inbox = new Inbox(Budget.INBOX_BYTES);
    private final LoadMeter load = new LoadMeter(LIGHT_SPARE_PERCENT, System.nanoTime());
    private final TapPort port;
    private final UdpCarrier carrier;
    private final Seat seat;
    private final @Nullable LastAddress lastAddress;
    private Scheduler.@Nullable Job job;
    private @Nullable Talkers talkers;

    // Made once, so that a turn allocates nothing.
    private final Runnable wake = this::wake;
    private final FrameSink fromLan = this::onLanFrame;
    private final FrameSink fromWan = this::onWanFrame;
    private final DatagramSink onDatagram = this::onDatagram;

    private volatile int ipAndUdpBytes = Endpoint.IPV4_HEADER_BYTES;
    private boolean framesWait;
    private boolean portMayHaveChanged;
    private long nowNs;
    private long turnEndNs = System.nanoTime();

    /** For the roster's thread, which makes the device and so spares the worker that wait. */
    Spoke(Invitation invitation, int slot, Worker worker, Commons commons) {
        this.invitation = invitation;
        this.worker = worker;
        this.commons = commons;
        // Like a tunnel's, the device outlives the daemon, and with it the routes and rules that name it.
        port = new TapPort(
                device(),
                TunnelTap.addressFor(invitation.key(), true),
                (tap, device) -> tap.keep(),
                worker.buffers,
                meter.outbound(),
                meter.inbound());
        Path state = commons.settings().stateDirectory();
        Path folder = state == null ? null : state.resolve("spokes").resolve(invitation.stateFolder());
        lastAddress = folder == null ? null : new LastAddress(folder, commons.builder());
        carrier = new UdpCarrier(
                owner -> newChannel(slot, owner),
                worker.sender,
                commons.settings().node().link().etherType(),
                meter.outbound(),
                meter.inbound());
        seat = new Seat(commons, folder, this::newNode, () -> worker.execute(wake));
        port.refresh();
        worker.execute(this::begin);
    }

    /** For any thread. */
    String device() {
        return Invitation.deviceOf(invitation.name());
    }

    /** For the listener. */
    void post(byte[] datagram, int length, Endpoint from) {
        if (inbox.add(datagram, length, from)) {
            worker.execute(wake);
        }
    }

    /** For other threads: says goodbye, and leaves the worker. The port is then the caller's to close. */
    CompletableFuture<TapPort> end() {
        return CompletableFuture.supplyAsync(this::leave, worker);
    }

    void onFramesWaiting() {
        framesWait = true;
        wake();
    }

    /** For other threads. */
    void onNetworkChange() {
        worker.execute(() -> {
            portMayHaveChanged = true;
            wake();
        });
    }

    /** Applies the hub's rate, and returns whether there was a node to take it. */
    boolean followRate() {
        Node node = seat.node();
        if (node != null) {
            node.setRate(commons.wanRate().get());
            wake();
        }
        return node != null;
    }

    /** Returns whether there was a node to empty. */
    boolean reset() {
        Node node = seat.node();
        if (node != null) {
            node.reset(System.nanoTime());
            wake();
        }
        return node != null;
    }

    PeerStatus status(TransmitDrops drops) {
        long now = System.nanoTime();
        port.countKernelDrops(drops);
        meter.inbound().add(Counter.DROP_KERNEL, inbox.takeDrops());
        ChannelStatus<Endpoint> channel = carrier.channel().status(now);
        Map<String, String> shown = new LinkedHashMap<>(Map.of("tap", device()));
        ChannelReport.addSettings(channel, shown);
        List<String> warnings = new ArrayList<>(seat.warnings());
        port.addWarnings(warnings);
        ChannelReport.addWarnings(channel, warnings);
        Node node = seat.node();
        return new PeerStatus(
                invitation.name(),
                shown,
                warnings,
                ChannelReport.explain(channel, node == null ? idle(meter.outbound()) : node.outboundStatus(now)),
                ChannelReport.explain(channel, node == null ? idle(meter.inbound()) : node.inboundStatus(now)),
                carrier.totals(),
                talkers == null ? List.of() : talkers.busiest(now));
    }

    /** The totals of its earlier nodes stand, and their gauges do not. */
    private static DirectionStatus idle(Counters counters) {
        Counters totals = counters.copy();
        for (Counter counter : Counter.values()) {
            if (counter.kind() == Counter.Kind.GAUGE) {
                totals.set(counter, 0);
            }
        }
        return new DirectionStatus(PeerState.CONNECTING, "", totals);
    }

    private Responder<Endpoint> newChannel(int slot, ChannelOwner<Endpoint> owner) {
        Responder<Endpoint> channel = new Responder<>(invitation.key(), slot, commons.random(), owner);
        if (lastAddress != null) {
            lastAddress.read().ifPresent(address -> channel.recall(address, System.nanoTime()));
        }
        return channel;
    }

    private void begin() {
        worker.add(this);
        job = worker.schedule(this::serve);
        job.wake();
        worker.watch(this, port.socket());
    }

    private TapPort leave() {
        Node node = seat.node();
        try {
            if (node != null) {
                node.sayGoodbye(System.nanoTime());
            }
        } catch (RuntimeException | InternalError fault) {
            commons.journal().warn("spoke " + invitation.name() + ": it leaves without a goodbye after " + fault);
        }
        carrier.channel().close(System.nanoTime());
        worker.sender.flush();
        vacate();
        if (job != null) {
            job.cancel();
        }
        worker.remove(this, port.socket());
        return port;
    }

    private void wake() {
        if (job != null) {
            job.wake();
        }
    }

    /** A fault that one site's traffic provokes must not stop the fleet. */
    private long serve(long startNs) {
        nowNs = startNs;
        try {
            return turn();
        } catch (RuntimeException | InternalError fault) {
            commons.journal().warn("spoke " + invitation.name() + ": its link starts afresh after " + fault);
            vacate();
            seat.refuse("its link has failed, and is started again", nowNs);
            return nowNs + Moment.SECOND;
        } finally {
            turnEndNs = System.nanoTime();
        }
    }

    private void adjustEffort() {
        boolean heavy = load.isSaturatedAfter(turnEndNs, nowNs) && worker.isSaturated(nowNs);
        Node node = seat.node();
        if (node != null && heavy) {
            node.onSaturated(nowNs);
        } else if (node != null) {
            node.onBacklog(0, nowNs);
        }
    }

    private long turn() {
        if (seat.takeBuilt(nowNs)) {
            talkers = commons.settings().service().reports().talkers()
                    ? new Talkers(commons.random().nextLong(), nowNs)
                    : null;
            followRate();
        }
        adjustEffort();
        servePort();
        long seatNs = serveInbox();
        nowNs = System.nanoTime();
        Node node = seat.node();
        long nextNs = Math.min(node == null ? Scheduler.NEVER : node.onTick(nowNs), carrier.onTick(nowNs));
        // The kernel's share of the work is the spoke's too.
        worker.sender.flush();
        nextNs = Math.min(nextNs, followSession());
        return inbox.isEmpty() || seat.isBuilding() ? Math.min(nextNs, seatNs) : nowNs;
    }

    private long followSession() {
        boolean present = carrier.channel().hasSession();
        if (!present && seat.mayBeVacated(nowNs)) {
            vacate();
        }
        inbox.setSeated(seat.node() != null || seat.isBuilding());
        long nextNs = present || seat.node() == null ? Scheduler.NEVER : nowNs + Moment.SECOND;
        // The folder for the address comes with the node.
        Endpoint peer = present && seat.node() != null ? carrier.channel().peer() : null;
        return lastAddress == null ? nextNs : Math.min(nextNs, lastAddress.follow(peer, nowNs));
    }

    private void servePort() {
        if (framesWait) {
            framesWait = false;
            port.receive(fromLan);
            portMayHaveChanged |= port.socket() == Poller.NONE;
        }
        if (portMayHaveChanged) {
            portMayHaveChanged = false;
            port.refresh();
            worker.watch(this, port.socket());
        }
    }

    /** Datagrams wait while the node is being made, so that the site need not say anything twice. */
    private long serveInbox() {
        long endNs = System.nanoTime() + BATCH_NS;
        long seatNs;
        do {
            seatNs = carrier.channel().hasSession() ? seat.whilePresent(nowNs) : Scheduler.NEVER;
        } while (System.nanoTime() < endNs && !seat.isBuilding() && inbox.pass(onDatagram));
        return seatNs;
    }

    private void vacate() {
        seat.vacate();
        talkers = null;
    }

    private Node newNode(DictionaryStore store) {
        return new Node(
                commons.settings()
                        .node()
                        .through(UdpCarrier.path(ipAndUdpBytes))
                        .withBuffers(Budget.BUFFER_BYTES),
                new Surroundings(
                        this::sendToLan,
                        meter,
                        () -> store.open(Direction.OUTBOUND),
                        () -> store.open(Direction.INBOUND),
                        new SecureRandom(),
                        worker.background));
    }

    private void onDatagram(byte[] datagram, int length, Endpoint from) {
        if (seat.node() == null) {
            ipAndUdpBytes = from.headerBytes();
        }
        carrier.onDatagram(datagram, length, from, fromWan, nowNs);
    }

    private void onWanFrame(Frame frame) {
        Node node = seat.node();
        if (node != null) {
            node.onWanFrame(frame, nowNs);
        }
    }

    private void onLanFrame(Frame frame) {
        Node node = seat.node();
        Endpoint peer = carrier.channel().peer();
        if (node == null || peer == null) {
            meter.outbound().increment(Counter.DROP_NO_PEER);
        } else if (Echoes.isEcho(frame, commons.settings().listen().port(), peer)) {
            meter.outbound().increment(Counter.DROP_LOOP);
        } else {
            if (talkers != null) {
                talkers.onFrameFromLan(frame);
            }
            node.onLanFrame(frame, nowNs);
        }
    }

    private void sendToLan(Frame frame) {
        if (talkers != null) {
            talkers.onFrameToLan(frame);
        }
        port.accept(frame);
    }

    private void sendToWan(Frame frame) {
        carrier.accept(frame);
    }
}
