package org.refrain.common.link;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.refrain.common.Internal;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** Remembers the recent signs of what is wrong with the link, so that a direction that is down can name the cause. */
public final class PeerWatch {
    /** Longer than two idle keepalives, so that a lasting cause does not flicker. */
    private static final long MEMORY_NS = 25 * Moment.SECOND;
    /** In the order in which an operator should mend them. */
    private static final List<PeerState> CAUSES = List.of(
            PeerState.PORTS_SWAPPED,
            PeerState.LOOP,
            PeerState.THIRD_BOX,
            PeerState.VERSION_MISMATCH,
            PeerState.KEY_MISMATCH,
            PeerState.ETHERTYPE_MISMATCH,
            PeerState.ROLE_MISMATCH,
            PeerState.DICTIONARY_MISMATCH);

    /** Boxes that see danger probe several times a second, so its signs would be back well within this. */
    private static final long UNSAFE_NS = 6 * Moment.SECOND;

    private record Sign(long atNs, String detail) {}

    private final Map<PeerState, Sign> signs = new EnumMap<>(PeerState.class);
    private final Moment heard = new Moment();
    private final Moment formerHeard = new Moment();
    private final Moment unsafe = new Moment();
    private final long ownAddress;
    private final boolean keyed;
    private long address;
    private long formerAddress;
    private long strangerAddress = -1;
    private Role role = Role.BRIDGE;

    PeerWatch(long ownAddress, boolean keyed) {
        this.ownAddress = ownAddress;
        this.keyed = keyed;
    }

    public void note(PeerState cause, String detail, long nowNs) {
        signs.put(cause, new Sign(nowNs, detail));
        // With a key, a frame of our own may be a mere replay, which must not stop the savings.
        if (cause == PeerState.THIRD_BOX || (cause == PeerState.LOOP && !keyed)) {
            unsafe.mark(nowNs);
        }
    }

    /** Returns whether the peer's dictionary has the size of ours. */
    public boolean checkCapacity(long own, long peers, long nowNs) {
        if (own == peers) {
            signs.remove(PeerState.DICTIONARY_MISMATCH);
        } else {
            String sizes = Units.formatBytes(own) + " here, " + Units.formatBytes(peers) + " at the peer";
            note(PeerState.DICTIONARY_MISMATCH, sizes, nowNs);
        }
        return own == peers;
    }

    /** Whether an encoded frame might reach a box that cannot decode it, so that none may be sent. */
    public boolean isUnsafe(long nowNs) {
        return unsafe.isWithin(UNSAFE_NS, nowNs);
    }

    public boolean isPeerHeard(long withinNs, long nowNs) {
        return heard.isWithin(withinNs, nowNs);
    }

    /**
     * The status of one direction.
     *
     * @param state what its half would say from its own session alone
     * @param peerServes which roles at the far end have the matching half
     */
    public DirectionStatus explain(PeerState state, Predicate<Role> peerServes, Counters counters, long nowNs) {
        boolean peerKnown = heard.isWithin(MEMORY_NS, nowNs);
        String peer = peerKnown ? "peer " + Ethernet.format(address) : "";
        for (PeerState cause : CAUSES) {
            if (cause == PeerState.ROLE_MISMATCH && peerKnown && !peerServes.test(role)) {
                return new DirectionStatus(cause, peer + " is a " + Units.label(role), counters.copy());
            }
            Sign sign = signs.get(cause);
            if (sign == null || nowNs - sign.atNs() >= MEMORY_NS) {
                continue;
            }
            boolean danger = cause == PeerState.LOOP || cause == PeerState.THIRD_BOX;
            if (state != PeerState.UP || (danger && isUnsafe(nowNs))) {
                return new DirectionStatus(cause, sign.detail(), counters.copy());
            }
            return new DirectionStatus(state, peer + "; also seen: " + sign.detail(), counters.copy());
        }
        return new DirectionStatus(state, peer, counters.copy());
    }

    /** Notes a box whose frames cannot be understood or believed. */
    void onStranger(long from, PeerState cause, String whatItUses, long nowNs) {
        forgetStranger(from);
        strangerAddress = from;
        note(cause, Ethernet.format(from) + " uses " + whatItUses, nowNs);
    }

    /** What a box said before it was set up anew says nothing about it now. */
    private void forgetStranger(long from) {
        if (from == strangerAddress) {
            strangerAddress = -1;
            List.of(PeerState.VERSION_MISMATCH, PeerState.KEY_MISMATCH, PeerState.ETHERTYPE_MISMATCH)
                    .forEach(signs::remove);
        }
    }

    /** A new address alone is a replaced box. Two that take turns are one box too many. */
    void onPeerHeard(long from, Role itsRole, long nowNs) {
        if (from != address) {
            // A frame from this box's own address is a clone's, or a replay from before a restart.
            boolean own = from == ownAddress || address == ownAddress;
            if (from == formerAddress && formerHeard.isWithin(MEMORY_NS, nowNs) && !own) {
                String both = Ethernet.format(from) + " and " + Ethernet.format(address);
                note(PeerState.THIRD_BOX, "control frames from both " + both, nowNs);
            }
            formerAddress = address;
            formerHeard.mark(heard.plus(0, nowNs));
            address = from;
        }
        forgetStranger(from);
        role = itsRole;
        heard.mark(nowNs);
    }

    /** A link that answers stands in for the control frames that it makes needless. */
    void onLinkAlive(long nowNs) {
        heard.mark(nowNs);
    }

    /** As its last control frame gave it. */
    @Internal
    public Role peerRole() {
        return role;
    }

    /** A completed handshake shows that earlier mismatches have been mended. */
    public void onHandshake(long nowNs) {
        if (!isUnsafe(nowNs)) {
            signs.clear();
        }
    }
}
