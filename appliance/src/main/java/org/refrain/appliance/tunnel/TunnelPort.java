package org.refrain.appliance.tunnel;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.port.FramePort;
import org.refrain.appliance.status.WanTotals;
import org.refrain.appliance.udp.DatagramSink;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.HostPort;
import org.refrain.appliance.udp.PeerName;
import org.refrain.appliance.udp.Resolver;
import org.refrain.appliance.udp.UdpReceiver;
import org.refrain.appliance.udp.UdpSender;
import org.refrain.appliance.udp.UdpSocket;
import org.refrain.common.Failure;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.link.secure.ChannelOwner;
import org.refrain.link.secure.ChannelStatus;
import org.refrain.link.secure.Initiator;
import org.refrain.link.secure.Rehearsal;
import org.refrain.link.secure.Responder;
import org.refrain.link.secure.SecureChannel;
import org.refrain.link.secure.Verdict;
import org.refrain.node.NodeSettings;

/** The WAN port of a tunnel with one peer: a UDP socket of its own, and a carrier on it. */
public final class TunnelPort implements FramePort {
    /** Enough for a working DNS, so that a route through the tunnel itself is refused at the start. */
    private static final Duration FIRST_LOOKUP = Duration.ofSeconds(1);

    private static final long TIME_TO_MEET_NS = 4 * Moment.SECOND;
    private static final long REMEMBERED_NS = 30 * Moment.SECOND;

    private final TunnelSettings settings;
    private final String lan;
    private final Counters outbound;
    private final Counters inbound;
    private final PeerName name;
    private final UdpSocket socket;
    private final int ownPort;
    private final UdpReceiver receiver;
    private final UdpSender sender;
    private final UdpCarrier carrier;
    private final DatagramSink onDatagram = this::onDatagram;
    private final long startNs = System.nanoTime();
    private final Moment wrongKey = new Moment();
    private final Moment echoed = new Moment();
    private @Nullable Endpoint wrongKeyFrom;
    private @Nullable Endpoint dialled;
    private FrameSink node = frame -> {};
    private long nowNs;

    public TunnelPort(TunnelSettings settings, String lan, int etherType, Counters outbound, Counters inbound)
            throws IOException {
        this.settings = settings;
        this.lan = lan;
        this.outbound = outbound;
        this.inbound = inbound;
        name = new PeerName(settings.address());
        if (!settings.listens()) {
            name.awaitLookup(FIRST_LOOKUP);
        }
        socket = settings.listens() ? listenAt(settings.address()) : UdpSocket.calling();
        ownPort = socket.port();
        receiver = new UdpReceiver(socket);
        sender = new UdpSender(socket);
        carrier = new UdpCarrier(this::newChannel, sender, etherType, outbound, inbound);
    }

    public static UdpSocket listenAt(HostPort address) {
        try {
            return UdpSocket.listening(Resolver.resolve(address).get(0));
        } catch (IOException e) {
            throw new Failure(
                    "cannot listen at " + address + " (" + e.getMessage() + ")",
                    "give --listen a free UDP port above 1023, alone or after an address of this machine");
        }
    }

    private SecureChannel<Endpoint> newChannel(ChannelOwner<Endpoint> owner) {
        SecureRandom random = new SecureRandom();
        Rehearsal.run(random);
        return settings.listens()
                ? new Responder<>(settings.key(), random, owner)
                : new Initiator<>(settings.key(), this::dial, settings.keepaliveSeconds(), random, owner, startNs);
    }

    private @Nullable Endpoint dial() {
        dialled = name.next(System.nanoTime());
        return dialled;
    }

    /** Takes the peer to use IPv4, unless its address is known to be IPv6. */
    public NodeSettings.Tunnel path() {
        return UdpCarrier.path(
                name.addresses().stream().findFirst().map(Endpoint::headerBytes).orElse(Endpoint.IPV4_HEADER_BYTES));
    }

    /** For any thread. */
    public WanTotals wanTotals() {
        return carrier.totals();
    }

    /** The socket is open from the start, so that a port in use is refused before any interface is touched. */
    @Override
    public void open() {}

    @Override
    public int socket() {
        return socket.descriptor();
    }

    @Override
    public long receive(FrameSink sink) {
        node = sink;
        nowNs = System.nanoTime();
        receiver.receive(onDatagram);
        return 0;
    }

    @Override
    public long arrivalNs(long unknownNs) {
        return receiver.arrivalNs();
    }

    private void onDatagram(byte[] datagram, int length, Endpoint from) {
        Verdict verdict = carrier.onDatagram(datagram, length, from, node, nowNs);
        if (verdict == Verdict.ACCEPTED) {
            socket.forgetError();
            wrongKey.forget();
        } else if (verdict == Verdict.UNKNOWN_KEY) {
            wrongKey.mark(nowNs);
            wrongKeyFrom = from;
        }
    }

    @Override
    public void accept(Frame frame) {
        carrier.accept(frame);
    }

    @Override
    public void flush() {
        sender.flush();
    }

    @Override
    public long onTick(long nowNs) {
        return carrier.onTick(nowNs);
    }

    @Override
    public boolean isEcho(Frame frame) {
        Endpoint peer = carrier.channel().peer();
        if (peer == null || !Echoes.isEcho(frame, ownPort, peer)) {
            return false;
        }
        echoed.mark(System.nanoTime());
        outbound.increment(Counter.DROP_LOOP);
        return true;
    }

    @Override
    public boolean isWorking() {
        return true;
    }

    @Override
    public void countKernelDrops() {
        inbound.add(Counter.DROP_KERNEL, socket.takeDrops());
    }

    /** The peer's address, if the way to it leads through this interface. */
    public Optional<Endpoint> peerBehind(Device port) {
        List<Endpoint> known =
                settings.listens() ? Stream.ofNullable(carrier.channel().peer()).toList() : name.addresses();
        return Echoes.cutOffBy(port, known);
    }

    @Override
    public void addWarnings(List<String> warnings) {
        long now = System.nanoTime();
        ChannelStatus<Endpoint> channel = carrier.channel().status(now);
        boolean down = channel.state() != ChannelStatus.State.UP;
        boolean echoes = echoed.isWithin(REMEMBERED_NS, now);
        Optional<Endpoint> cutOff = down || echoes ? Device.find(lan).flatMap(this::peerBehind) : Optional.empty();
        // No route shows a loop through a bridge. But a bridge also floods a datagram now and then, and does no harm.
        cutOff.or(() -> Optional.ofNullable(down && echoes ? channel.peer() : null))
                .ifPresent(peer ->
                        warnings.add(String.valueOf(Echoes.describe(lan, peer).getMessage())));
        ChannelReport.addWarnings(channel, warnings);
    }

    public void addSettings(Map<String, String> shown, long nowNs) {
        shown.put(settings.addressOption(), settings.address().toString());
        ChannelReport.addSettings(carrier.channel().status(nowNs), shown);
    }

    /** What the node says of a direction, unless the fault lies below it. */
    public DirectionStatus explain(DirectionStatus ofNode, long nowNs) {
        ChannelStatus<Endpoint> channel = carrier.channel().status(nowNs);
        if (channel.state() == ChannelStatus.State.UP || channel.state() == ChannelStatus.State.KEY_IN_USE) {
            return ChannelReport.explain(channel, ofNode);
        }
        if (!settings.listens()) {
            return explainUnanswered(ofNode.counters(), nowNs);
        }
        return wrongKey.isWithin(REMEMBERED_NS, nowNs)
                ? new DirectionStatus(PeerState.KEY_MISMATCH, "another key from " + wrongKeyFrom, ofNode.counters())
                : ChannelReport.explain(channel, ofNode);
    }

    private DirectionStatus explainUnanswered(Counters counters, long nowNs) {
        Optional<String> failure = name.failure();
        if (failure.isEmpty() && nowNs - startNs < TIME_TO_MEET_NS) {
            return new DirectionStatus(PeerState.CONNECTING, "", counters);
        }
        if (dialled == null && name.addresses().isEmpty()) {
            String reason = failure.orElse("no answer yet");
            return new DirectionStatus(PeerState.UNRESOLVED, settings.address().host() + ": " + reason, counters);
        }
        String error = socket.lastError();
        Object peer = dialled == null ? name : dialled;
        return new DirectionStatus(PeerState.UNANSWERED, peer + (error.isEmpty() ? "" : ": " + error), counters);
    }

    @Override
    public void close() {
        try (socket;
                receiver;
                sender) {
            carrier.channel().close(System.nanoTime());
            sender.flush();
        }
    }
}
