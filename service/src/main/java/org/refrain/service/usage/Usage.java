package org.refrain.service.usage;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A snapshot of the usage record.
 *
 * @param stored whether it reaches back before the present run
 * @param notes what the reader should know before trusting it
 * @param peers the volume of each day that had any, by peer
 */
public record Usage(
        LocalDate today,
        int billingDay,
        boolean stored,
        List<String> notes,
        Map<String, NavigableMap<LocalDate, Volume>> peers) {

    public BillingMonth thisMonth() {
        return BillingMonth.around(today, billingDay);
    }

    /** With this peer alone, or with none if it is unknown. */
    public Usage of(String peer) {
        return new Usage(
                today, billingDay, stored, notes, peers.containsKey(peer) ? Map.of(peer, peers.get(peer)) : Map.of());
    }

    /** All peers together. */
    public NavigableMap<LocalDate, Volume> days() {
        NavigableMap<LocalDate, Volume> total = new TreeMap<>();
        peers.values().forEach(days -> days.forEach((day, volume) -> total.merge(day, volume, Volume::plus)));
        return total;
    }

    public NavigableMap<LocalDate, Volume> daysOfThisMonth() {
        return days().subMap(thisMonth().first(), true, thisMonth().last(), true);
    }

    /** All peers together. The present month is there even if it is empty. */
    public NavigableMap<BillingMonth, Volume> months() {
        NavigableMap<BillingMonth, Volume> months = new TreeMap<>(Comparator.comparing(BillingMonth::first));
        months.put(thisMonth(), Volume.NONE);
        days().forEach((day, volume) -> months.merge(BillingMonth.around(day, billingDay), volume, Volume::plus));
        return months;
    }

    public Volume totalOfThisMonth() {
        return daysOfThisMonth().values().stream().reduce(Volume.NONE, Volume::plus);
    }
}
