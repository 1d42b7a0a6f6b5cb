package org.refrain.node;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Cursor;
import org.refrain.compressor.Compressor;
import org.refrain.compressor.bundle.BundleEncoder;
import org.refrain.compressor.bundle.FrameTraits;
import org.refrain.decompressor.Decompressor;
import org.refrain.decompressor.bundle.BundleDecoder;
import org.refrain.link.DeliveryListener;
import org.refrain.link.Link;
import org.refrain.link.LinkParts;
import org.refrain.node.queue.Outlet;

/** This box's end of one link of protocol 2, which lasts as long as the sessions that it was made from. */
final class LinkEnd implements DeliveryListener {
    private final Halves halves;
    private final Counters inbound;
    private final long ownAddress;
    private final long peerAddress;
    private final byte[] checkSecret;
    private final Lanes lanes;
    private final FrameCarrier carrier;
    private final Link link;
    private final Neighbours neighbours;
    private final Claims claims;
    private final Notes notes;
    private final Retagger retagger = new Retagger();
    private final FrameTraits traits = new FrameTraits();
    private final Deque<Frame> controlFrames = new ArrayDeque<>();
    private final @Nullable BundleDecoder decoder;
    private final boolean compresses;
    private @Nullable Sending sending;
    private long arrivedTags;
    private long lastNs;

    /** What is made when the link first answers, and the compressor turns to it. */
    private record Sending(BundleEncoder encoder, Bundler bundler, Dispatcher dispatcher) {}

    LinkEnd(Halves halves, @Nullable Agreement out, @Nullable Agreement in, long nowNs) {
        this.halves = halves;
        WanChannel wan = halves.wan();
        inbound = wan.inboundCounters();
        compresses = out != null;
        LinkSecrets own = new LinkSecrets(halves.settings().link().key(), out, in);
        LinkSecrets peers = new LinkSecrets(halves.settings().link().key(), in, out);
        ownAddress = own.address();
        peerAddress = peers.address();
        checkSecret = own.checkSecret();
        byte[] tags = wan.controlTags();
        long salt = wan.newNonce();
        lanes = new Lanes(Tags.of(tags, 0, tags.length), isTunnel() || !compresses, salt, nowNs);
        carrier = new FrameCarrier(halves.settings(), halves.around().wan(), lanes, ownAddress, peerAddress);
        LinkParts parts = new LinkParts(
                carrier,
                own.seal(),
                peers.seal(),
                halves.rate(),
                wan.outboundCounters(),
                inbound,
                halves.settings().bufferBytes());
        link = new Link(parts, this::onBundle, this, wan.roundTripNs(), nowNs);
        neighbours = new Neighbours(salt);
        claims = new Claims(salt);
        notes = new Notes(link.sender(), lanes, claims, wan.outboundCounters());
        Decompressor decompressor = halves.decompressor();
        if (in != null && decompressor != null) {
            decoder = new BundleDecoder(
                    decompressor.payloadStore(),
                    peers.checkSecret(),
                    link,
                    retagger::retag,
                    halves.around().lan(),
                    inbound,
                    halves.settings().bufferBytes());
            decompressor.setLink(decoder);
        } else {
            decoder = null;
        }
        link.onTick(nowNs);
        notes.sendProbes(nowNs);
    }

    Link link() {
        return link;
    }

    /** Takes every frame from the LAN that is about to leave, one way or the other. */
    void onLanFrame(Frame frame, long nowNs) {
        if (decoder != null && !isTunnel() && frame.length() >= Ethernet.HEADER_BYTES) {
            claims.onLanFrame(frame, nowNs);
        }
    }

    /** Returns the frame's likely cost, or {@link Outlet#AS_SENT} if it must cross some other way. */
    int offer(Frame frame, boolean backlog, long nowNs) {
        Sending parts = sending;
        if (parts == null) {
            return Outlet.AS_SENT;
        }
        int lane = parts.dispatcher()
                .laneFor(traits.of(frame), backlog || parts.bundler().isOpen(), nowNs);
        if (lane == Dispatcher.PLAIN) {
            pause(false, nowNs);
            return Outlet.AS_SENT;
        }
        return parts.bundler().add(traits, lane, backlog, nowNs);
    }

    /** Ends the open bundle. With {@code backlog}, its last datagram may wait to be filled. */
    void pause(boolean backlog, long nowNs) {
        if (sending != null) {
            sending.bundler().close(backlog, nowNs);
        }
        if (!backlog) {
            link.sender().flush(nowNs);
        }
    }

    /** Takes a frame that came from the WAN outside the protocol. */
    void onPlainFrame(Frame frame, long nowNs) {
        // Before the peer has answered, it may not have begun to claim its hosts.
        if (link.isAlive() && frame.length() >= Ethernet.HEADER_BYTES) {
            neighbours.onHeard(Ethernet.source(frame), nowNs);
        }
    }

    void onDatagram(Frame frame, int typeOffset, long arrivalNs, long nowNs) {
        if (!isTunnel() && Ethernet.source(frame) != peerAddress) {
            inbound.increment(Ethernet.source(frame) == ownAddress ? Counter.DROP_LOOP : Counter.DROP_STALE);
            return;
        }
        lastNs = nowNs;
        arrivedTags = Tags.of(frame, typeOffset);
        int wireBytes = carrier.wireBytes(frame);
        switch (link.onDatagram(frame.bytes(), typeOffset + 2, frame.length(), wireBytes, arrivalNs, nowNs)) {
            case TAKEN -> afterDatagram(nowNs);
            case DUPLICATE -> inbound.increment(Counter.DROP_STALE);
            case MALFORMED -> inbound.increment(Counter.DROP_MALFORMED);
            case UNSEALED ->
                inbound.increment(
                        halves.settings().link().key() == null ? Counter.DROP_MALFORMED : Counter.DROP_UNAUTHENTIC);
        }
    }

    void onDatagramRefused() {
        if (sending != null) {
            sending.encoder().doubtUnsettled();
        }
    }

    /** Takes a control frame on its way out, and returns whether it is too long to go any way but inside the link. */
    boolean detour(Frame frame) {
        boolean tooLong = link.isAlive() && frame.length() - Ethernet.typeOffset(frame) - 2 > link.pathBytes();
        if (tooLong) {
            notes.addControlFrame(frame);
        }
        return tooLong;
    }

    /** The next control frame that came inside the link. */
    @Nullable
    Frame takeControlFrame() {
        return controlFrames.poll();
    }

    /** No bundle may be open. */
    long onTick(long nowNs) {
        lastNs = nowNs;
        long nextNs = link.isAlive() ? notes.onTick(halves.rate().bitsPerSecond(nowNs), nowNs) : Half.NEVER;
        nextNs = Math.min(nextNs, decoder == null ? Half.NEVER : decoder.onTick(nowNs));
        return Math.min(nextNs, link.onTick(nowNs));
    }

    /** Whether the compressor has turned to this link, and the link is alive. */
    boolean isSending() {
        return sending != null && link.isAlive();
    }

    boolean isReceiving() {
        return decoder != null && link.isAlive();
    }

    void close() {
        if (sending != null) {
            sending.encoder().giveUpAll();
        }
        if (decoder != null) {
            decoder.finish();
        }
    }

    @Override
    public void onDelivered(long bundle) {
        if (!notes.onSettled(bundle, true) && sending != null) {
            sending.encoder().onDelivered(bundle);
        }
    }

    @Override
    public void onGivenUp(long bundle) {
        if (!notes.onSettled(bundle, false) && sending != null) {
            sending.encoder().onGivenUp(bundle);
            lanes.onBundleLost(sending.bundler().laneOf(bundle), lastNs);
        }
    }

    private boolean isTunnel() {
        return halves.settings().tunnel() != null;
    }

    private void afterDatagram(long nowNs) {
        if (decoder != null) {
            decoder.onTick(nowNs);
        }
        Compressor compressor = halves.compressor();
        if (sending == null && compresses && compressor != null && lanes.isControlLaneOpen() && link.isAlive()) {
            BundleEncoder encoder = new BundleEncoder(
                    compressor.enterLink(), checkSecret, halves.wan().outboundCounters());
            sending = new Sending(
                    encoder,
                    new Bundler(encoder, link.sender(), halves.settings().repair()),
                    new Dispatcher(halves, encoder, link.sender(), lanes, neighbours));
        }
    }

    private void onBundle(long bundle, byte[] bytes, int from, int to, boolean repaired, long nowNs) {
        if (from < to && Bundles.coding(bytes[from]) == Bundles.NOTE) {
            Notes.Kind kind = Notes.kindOf(bytes[from]);
            inbound.add(Counter.LINK_OVERHEAD_BYTES, Notes.overheadBytes(kind, to - from));
            if (kind != null) {
                onNote(kind, Arrays.copyOfRange(bytes, from + 1, to), nowNs);
            }
        } else if (decoder != null) {
            decoder.onBundle(bundle, bytes, from, to, repaired, nowNs);
        } else {
            inbound.increment(Counter.DROP_MALFORMED);
        }
    }

    private void onNote(Notes.Kind kind, byte[] content, long nowNs) {
        Cursor in = new Cursor().over(content, 0, content.length);
        switch (kind) {
            case CLAIMS, LATE_CLAIMS ->
                ClaimNote.read(kind, content, nowNs, claim -> neighbours.onClaimed(claim, nowNs));
            case LANE_PROBE -> retagger.onProbe(Tags.of(content, 0, content.length), arrivedTags);
            case RATE -> inbound.set(Counter.RATE_BITS_PER_SECOND, Math.max(0, in.i64()));
            case CONTROL_FRAME -> controlFrames.add(Frame.copyOf(content));
        }
    }
}
