package org.refrain.appliance.udp;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Moment;

/** The addresses of the peer's name. While they are being tried it is looked up again, on a thread that may block. */
public final class PeerName {
    private static final long MIN_GAP_NS = Moment.SECOND;
    /** Lookups are billed too, so they grow rarer as an outage lasts. */
    private static final long MAX_GAP_NS = 30 * Moment.SECOND;

    private static final long OUTAGE_PER_GAP = 10;
    private static final long NEW_OUTAGE_NS = 10 * Moment.SECOND;

    private final HostPort name;
    private final Moment asked = new Moment();
    private final Moment lookedUp = new Moment();
    private volatile List<Endpoint> addresses = List.of();
    private volatile @Nullable String failure;
    private @Nullable Thread lookup;
    private long outageStartNs;
    private int turn;

    public PeerName(HostPort name) {
        this.name = name;
    }

    /** Looks the name up for the first time, and waits at most so long for the answer. */
    public void awaitLookup(Duration patience) {
        try {
            startLookup(System.nanoTime()).join(patience.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The address to try now: each in turn, or null while none is known. It never waits. For one thread. */
    public @Nullable Endpoint next(long nowNs) {
        if (!asked.isWithin(NEW_OUTAGE_NS, nowNs)) {
            outageStartNs = nowNs;
            turn = 0;
        }
        asked.mark(nowNs);
        long gapNs = Math.min(MAX_GAP_NS, MIN_GAP_NS + (nowNs - outageStartNs) / OUTAGE_PER_GAP);
        if ((lookup == null || !lookup.isAlive()) && !lookedUp.isWithin(gapNs, nowNs)) {
            startLookup(nowNs);
        }
        List<Endpoint> known = addresses;
        return known.isEmpty() ? null : known.get(Math.floorMod(turn++, known.size()));
    }

    /** Those of the last lookup that succeeded: DNS may be down while the peer is not. */
    public List<Endpoint> addresses() {
        return addresses;
    }

    /** Why the last lookup failed, if it did. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    private Thread startLookup(long nowNs) {
        lookedUp.mark(nowNs);
        lookup = new Thread(this::lookUp, "resolver");
        lookup.setDaemon(true);
        lookup.start();
        return lookup;
    }

    private void lookUp() {
        try {
            addresses = Resolver.resolve(name);
            failure = null;
        } catch (IOException e) {
            failure = e.getMessage();
        }
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
