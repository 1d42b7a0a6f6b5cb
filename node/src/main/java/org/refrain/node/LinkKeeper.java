package org.refrain.node;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.compressor.Compressor;
import org.refrain.decompressor.Decompressor;
import org.refrain.node.queue.Outlet;

/**
 * Makes a link when the sessions have agreed on protocol 2, and ends it with them. It is the queue's outlet: a frame takes
 * the link if that is alive, and otherwise goes to the outbound half, as under protocol 1.
 */
final class LinkKeeper implements Outlet {
    /** A link that is silent for this long, while control frames are answered, is given up for a new session. */
    private static final long DEAD_NS = 5 * Moment.SECOND;
    /** A tunnel keeps frames for this long while it has no peer. */
    private static final long TUNNEL_WAIT_NS = 2 * Moment.SECOND;

    /** A flow stands still while a loss is repaired, and twice as long if the repair is lost too. */
    private static final int REPAIR_ROUND_TRIPS = 2;

    private final Halves halves;
    private final WanChannel wan;
    private final boolean tunnel;
    private final Moment silentSince = new Moment();
    private final Moment answeredSince = new Moment();
    private @Nullable LinkEnd end;
    private @Nullable Agreement out;
    private @Nullable Agreement in;
    private boolean discarding;

    LinkKeeper(Halves halves) {
        this.halves = halves;
        wan = halves.wan();
        tunnel = halves.settings().tunnel() != null;
        wan.setControlDetour(frame -> end != null && end.detour(frame));
    }

    @Nullable
    LinkEnd end() {
        return end;
    }

    /** Follows the sessions. Call it after anything that may have changed them. */
    void refresh(long nowNs) {
        followSessions(nowNs);
        boolean alive = end != null && end.link().isAlive();
        wan.setLinkAlive(alive, nowNs);
        if (alive) {
            silentSince.forget();
            answeredSince.forget();
        } else {
            silentSince.markFirst(nowNs);
        }
        discarding = tunnel && silentSince.isOlderThan(TUNNEL_WAIT_NS, nowNs);
    }

    /** Takes a control frame from the WAN, after the halves have. */
    void afterControlFrame(long nowNs) {
        refresh(nowNs);
        Compressor compressor = halves.compressor();
        if (compressor == null || wan.isLinkAlive() || !compressor.isLinkedAndAnswered(nowNs)) {
            answeredSince.forget();
        } else {
            answeredSince.markFirst(nowNs);
            if (answeredSince.isOlderThan(DEAD_NS, nowNs)) {
                answeredSince.forget();
                compressor.restartSession();
                refresh(nowNs);
            }
        }
        if (end != null) {
            end.link().onPeerHeard();
        }
    }

    long onTick(long nowNs) {
        long nextNs = end == null ? Half.NEVER : end.onTick(nowNs);
        refresh(nowNs);
        if (end != null && end.link().isAlive()) {
            long micros = end.link().roundTripNs() / 1000;
            wan.outboundCounters().set(Counter.ROUND_TRIP_MICROS, micros);
            wan.inboundCounters().set(Counter.ROUND_TRIP_MICROS, micros);
        }
        return nextNs;
    }

    /** Sets the gauges. */
    void report(long nowNs) {
        refresh(nowNs);
        wan.outboundCounters().set(Counter.RATE_BITS_PER_SECOND, bitsPerSecond(nowNs));
        if (end != null) {
            end.link().report(nowNs);
        }
    }

    @Override
    public long bitsPerSecond(long nowNs) {
        return end != null && end.isSending()
                ? halves.rate().bitsPerSecond(nowNs)
                : halves.rate().blindBitsPerSecond();
    }

    @Override
    public void onHeldBack(long nowNs) {
        halves.rate().onHeldBack(nowNs);
    }

    @Override
    public int send(Frame frame, boolean backlog, long nowNs) {
        if (end != null) {
            end.onLanFrame(frame, nowNs);
            int cost = isUsable(end, nowNs) ? end.offer(frame, backlog, nowNs) : AS_SENT;
            if (cost != AS_SENT) {
                return cost;
            }
        }
        if (tunnel) {
            wan.outboundCounters().increment(discarding ? Counter.DROP_NO_PEER : Counter.DROP_TOO_LONG);
        } else {
            halves.outbound().onLanFrame(frame, nowNs);
        }
        return AS_SENT;
    }

    @Override
    public boolean isReady() {
        if (end != null && end.isSending()) {
            return end.link().sender().hasRoom();
        }
        return !tunnel || discarding;
    }

    @Override
    public long holdUpNs(long nowNs) {
        boolean repairing =
                end != null && halves.settings().repair() && end.link().sender().isLossy(nowNs);
        return Math.max(halves.rate().stallNs(), repairing ? REPAIR_ROUND_TRIPS * wan.roundTripNs() : 0);
    }

    @Override
    public boolean hasRepairs() {
        return end != null && end.link().sender().hasRepairs();
    }

    @Override
    public void sendRepair(long nowNs) {
        if (end != null) {
            end.link().sender().sendRepair(nowNs);
        }
    }

    @Override
    public void pause(boolean backlog, long nowNs) {
        if (end != null) {
            end.pause(backlog, nowNs);
        }
    }

    private void followSessions(long nowNs) {
        Compressor compressor = halves.compressor();
        Decompressor decompressor = halves.decompressor();
        Agreement nowOut = compressor == null ? null : compressor.agreement();
        Agreement nowIn = decompressor == null ? null : decompressor.agreement();
        if (!Objects.equals(nowOut, out) || !Objects.equals(nowIn, in)) {
            out = nowOut;
            in = nowIn;
            replaceLink(nowNs);
        }
    }

    /** Only here does the peer's role count: a replayed frame can change that, and no link may be made twice. */
    private void replaceLink(long nowNs) {
        if (end != null) {
            end.close();
            halves.rate().forget();
        }
        Role peer = wan.watch().peerRole();
        boolean sends = halves.compressor() != null && peer.decompresses();
        boolean receives = halves.decompressor() != null && peer.compresses();
        boolean agreed = (sends || receives) && (!sends || out != null) && (!receives || in != null);
        end = agreed ? new LinkEnd(halves, sends ? out : null, receives ? in : null, nowNs) : null;
        silentSince.forget();
    }

    private boolean isUsable(LinkEnd current, long nowNs) {
        return current.isSending() && (tunnel || !wan.watch().isUnsafe(nowNs));
    }
}
