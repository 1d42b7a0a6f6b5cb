package org.refrain.link.secure;

import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.SharedKey;

/**
 * Encrypted datagrams to and from one peer. It does no I/O and reads no clock: its owner hands it datagrams and payloads,
 * and calls {@link #tick} by {@link #nextDeadlineNs}, all on one thread. This class holds what both ends do alike.
 *
 * @param <A> an address on the network
 */
public abstract sealed class SecureChannel<A> permits Initiator, Responder {
    /** What a packet of 1,500 bytes leaves after the headers of IPv4 and UDP. */
    public static final int MAX_DATAGRAM_BYTES = 1472;

    public static final int OVERHEAD_BYTES = Session.OVERHEAD_BYTES;
    public static final int MAX_PAYLOAD_BYTES = MAX_DATAGRAM_BYTES - OVERHEAD_BYTES;
    public static final long NEVER = Long.MAX_VALUE;

    /** Datagrams that were sealed before a rekeying may be this late. */
    static final long OVERLAP_NS = 30 * Moment.SECOND;
    /** An initiator rekeys at half of this. */
    static final long MAX_SESSION_NS = 2 * 3600 * Moment.SECOND;

    private static final int KEEPALIVES_UNTIL_LOST = 3;
    private static final byte[] EMPTY = {};

    final TunnelKey key;
    final SecureRandom random;
    final ChannelOwner<A> owner;

    private final int slot;
    private final byte[] sealed = new byte[MAX_DATAGRAM_BYTES];
    private final byte[] opened = new byte[MAX_DATAGRAM_BYTES];
    private @Nullable Session current;
    private @Nullable Session previous;
    private @Nullable A peer;
    private int serial;
    private long handshakes;
    private long handshakeNs;
    private long heardNs;

    /** @param slot the high 16 bits of this end's indexes, by which a {@link Keyring} finds the channel */
    SecureChannel(SharedKey key, int slot, SecureRandom random, ChannelOwner<A> owner) {
        this.key = new TunnelKey(key);
        this.slot = slot;
        this.random = random;
        this.owner = owner;
        serial = random.nextInt();
    }

    /** Returns false if the payload was dropped for lack of a session. Nothing is ever sent in the clear. */
    public boolean send(byte[] payload, int offset, int length, long nowNs) {
        if (length < 1 || length > MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException("a payload has 1 to " + MAX_PAYLOAD_BYTES + " bytes, not " + length);
        }
        boolean sent = transmit(DatagramType.DATA, payload, offset, length);
        if (sent) {
            onPayloadSent(nowNs);
        }
        return sent;
    }

    public Verdict onDatagram(byte[] datagram, int length, A from, long nowNs) {
        DatagramType type = DatagramType.of(datagram, length);
        if (type == null) {
            return Verdict.MALFORMED;
        }
        return switch (type) {
            case INITIATION, RESPONSE, RECALL -> onHandshake(type, datagram, from, nowNs);
            case DATA, PING, PONG, CLOSE -> onSealed(type, datagram, length, from, nowNs);
        };
    }

    public void tick(long nowNs) {
        if (nowNs >= expiryNs()) {
            endSessions(nowNs);
        } else if (nowNs >= overlapEndNs()) {
            previous = null;
        }
    }

    /** {@link #NEVER} if only a datagram can change anything. */
    public long nextDeadlineNs() {
        return Math.min(expiryNs(), overlapEndNs());
    }

    /** Tells the peer that this end stops, so that even an idle one knows at once. */
    public void close(long nowNs) {
        signal(DatagramType.CLOSE);
        endSessions(nowNs);
    }

    public boolean hasSession() {
        return current != null;
    }

    public long handshakes() {
        return handshakes;
    }

    public ChannelStatus<A> status(long nowNs) {
        return new ChannelStatus<>(state(), peer, handshakes, handshakes == 0 ? 0 : nowNs - handshakeNs, twin(nowNs));
    }

    abstract Verdict onHandshake(DatagramType type, byte[] datagram, A from, long nowNs);

    /** A sealed datagram names a session that is not in use. */
    abstract Verdict onOtherSession(DatagramType type, byte[] datagram, int length, A from, long nowNs);

    abstract long keepaliveNs();

    void onPayloadSent(long nowNs) {}

    void onHeard(DatagramType type, long nowNs) {}

    ChannelStatus.State state() {
        if (current != null) {
            return ChannelStatus.State.UP;
        }
        return handshakes == 0 ? ChannelStatus.State.WAITING : ChannelStatus.State.LOST;
    }

    @Nullable
    A twin(long nowNs) {
        return null;
    }

    void endSessions(long nowNs) {
        current = null;
        previous = null;
    }

    final @Nullable Session current() {
        return current;
    }

    /** Where the peer was last heard from; null if it never was. */
    public final @Nullable A peer() {
        return peer;
    }

    /** Sends under this session from now on. The last one, if any, is still heard for a while. */
    final void adopt(Session session, A from, long nowNs) {
        previous = current;
        current = session;
        peer = from;
        handshakes++;
        handshakeNs = nowNs;
        heardNs = nowNs;
    }

    final int newIndex() {
        int index;
        do {
            index = slot << Byte.SIZE | (serial++ & 0xFF);
        } while (inUse(index) != null);
        return index;
    }

    final void signal(DatagramType type) {
        transmit(type, EMPTY, 0, 0);
    }

    final Verdict open(Session session, byte[] datagram, int length) {
        return session.open(datagram, length, opened);
    }

    /** Acts on the datagram that was opened last. */
    final void act(DatagramType type, int length, long nowNs) {
        heardNs = nowNs;
        onHeard(type, nowNs);
        if (type == DatagramType.DATA) {
            owner.deliver(opened, length - OVERHEAD_BYTES);
        } else if (type == DatagramType.PING) {
            signal(DatagramType.PONG);
        } else if (type == DatagramType.CLOSE) {
            endSessions(nowNs);
        }
    }

    private Verdict onSealed(DatagramType type, byte[] datagram, int length, A from, long nowNs) {
        Session session = inUse(Session.index(datagram));
        if (session == null) {
            return onOtherSession(type, datagram, length, from, nowNs);
        }
        Verdict verdict = open(session, datagram, length);
        if (verdict != Verdict.ACCEPTED) {
            return verdict;
        }
        boolean isCurrent = session == current;
        // A straggler from the peer's old address must not draw the traffic back there.
        if (isCurrent && session.isNewest(datagram)) {
            peer = from;
        }
        // The goodbye of a peer's last life must not end its new one.
        if (isCurrent || type != DatagramType.CLOSE) {
            act(type, length, nowNs);
        }
        return verdict;
    }

    private boolean transmit(DatagramType type, byte[] payload, int offset, int length) {
        if (current == null || peer == null || !current.canSeal()) {
            return false;
        }
        owner.transmit(sealed, current.seal(type, payload, offset, length, sealed), peer);
        return true;
    }

    private @Nullable Session inUse(int index) {
        if (current != null && current.ownIndex == index) {
            return current;
        }
        return previous != null && previous.ownIndex == index ? previous : null;
    }

    private long expiryNs() {
        return current == null
                ? NEVER
                : Math.min(current.bornNs + MAX_SESSION_NS, heardNs + KEEPALIVES_UNTIL_LOST * keepaliveNs());
    }

    private long overlapEndNs() {
        return previous == null ? NEVER : handshakeNs + OVERLAP_NS;
    }
}
