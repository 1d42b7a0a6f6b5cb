package org.refrain.service.usage;

import static java.time.temporal.ChronoUnit.DAYS;

import java.time.LocalDate;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Traffic;
import org.refrain.appliance.status.WanTotals;

/** One peer's usage: turns its running totals into the volume of each day. */
final class Account {
    /** Thirteen months, so that a bill can be set beside last year's. */
    static final int DAYS_KEPT = 400;

    private final NavigableMap<LocalDate, Volume> days;
    private Volume undated;
    private WanTotals lastTotals;
    private Traffic lastTraffic = Traffic.NONE;

    Account() {
        this(new TreeMap<>(), Volume.NONE, new WanTotals(WanTotals.THIS_RUN, 0, 0));
    }

    /** Continues from an earlier run. */
    Account(NavigableMap<LocalDate, Volume> days, Volume undated, WanTotals lastTotals) {
        this.days = days;
        this.undated = undated;
        this.lastTotals =
                lastTotals.meter().equals(WanTotals.THIS_RUN) ? new WanTotals(WanTotals.THIS_RUN, 0, 0) : lastTotals;
    }

    /** Adds what is new since the last call. Without a date, that waits to be added to the next day that is known. */
    void add(PeerStatus peer, @Nullable LocalDate today) {
        WanTotals totals = peer.wanTotals();
        Traffic traffic = peer.traffic();
        // A meter seen for the first time has counted bytes from before the record began.
        boolean known = totals.meter().equals(lastTotals.meter());
        boolean restarted = traffic.lan() < lastTraffic.lan() || traffic.wan() < lastTraffic.wan();
        undated = undated.plus(new Volume(
                known ? growth(lastTotals.sentBytes(), totals.sentBytes()) : 0,
                known ? growth(lastTotals.receivedBytes(), totals.receivedBytes()) : 0,
                traffic.saved() - (restarted ? 0 : lastTraffic.saved())));
        lastTotals = totals;
        lastTraffic = traffic;
        if (today != null && !undated.equals(Volume.NONE)) {
            days.merge(today, undated, Volume::plus);
            undated = Volume.NONE;
            dropFarthestFrom(today);
        }
    }

    /** A total that went back began again at zero. */
    private static long growth(long before, long now) {
        return now >= before ? now - before : now;
    }

    /** By distance, so that days from a clock that was far ahead go before real ones. */
    private void dropFarthestFrom(LocalDate today) {
        while (days.size() > DAYS_KEPT) {
            boolean oldestIsFarther = DAYS.between(days.firstKey(), today) >= DAYS.between(today, days.lastKey());
            days.remove(oldestIsFarther ? days.firstKey() : days.lastKey());
        }
    }

    NavigableMap<LocalDate, Volume> days() {
        return days;
    }

    Volume undated() {
        return undated;
    }

    WanTotals lastTotals() {
        return lastTotals;
    }
}
