package org.refrain.link.fec;

import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.link.wire.Repair;

/**
 * When one stream's repairs are due, and how many symbols they cover. A symbol stays in the window until its horizon, after
 * which a repair would be of little use. Repairs are spread evenly among the symbols. Where that leaves too few, because
 * the symbols are sparse or their burst has ended, the rest follow by the horizon.
 */
public final class RepairSchedule {
    private static final int SLOTS = Repair.MAX_SYMBOLS;

    /** A burst is at least this many symbols, and it has ended after a pause of as many of its gaps. */
    private static final int BURST_SYMBOLS = 4;

    private static final long MIN_PAUSE_NS = 10 * Moment.MILLISECOND;

    private final LossModel loss;
    private final double deviations;
    private final long[] sentNs = new long[SLOTS];
    /** How many repairs had been sent before each symbol. */
    private final long[] repairsBefore = new long[SLOTS];

    private long first;
    private long next;
    private long repairs;
    private double owed;
    private boolean inBurst;

    /** {@code deviations} is the margin over the expected losses, in standard deviations. */
    public RepairSchedule(LossModel loss, double deviations) {
        this.loss = loss;
        this.deviations = deviations;
    }

    /**
     * Takes a symbol, which pays for its share of the repairs of a window of at least {@code minSymbols}. In a window that is
     * far shorter it pays nothing, since so few repairs would leave most symbols uncovered.
     */
    public void onSymbol(int minSymbols, long nowNs) {
        first = Math.max(first, next + 1 - SLOTS);
        sentNs[slot(next)] = nowNs;
        repairsBefore[slot(next++)] = repairs;
        int symbols = Math.max(minSymbols, count());
        if (count() >= minSymbols / 4) {
            owed += loss.repairsFor(symbols, deviations) / symbols;
        }
        inBurst = count() >= BURST_SYMBOLS;
    }

    public boolean isDue() {
        return owed >= 1;
    }

    /** How many of the latest symbols a repair covers. */
    public int count() {
        return (int) (next - first);
    }

    public void onRepair() {
        owed--;
        repairs++;
    }

    /** Sends no more repairs for the symbols so far. */
    public void clear() {
        first = next;
        owed = 0;
        inBurst = false;
    }

    /**
     * Moves the window on, and returns when to be called again unless a repair is due.
     *
     * @param topUp whether to send more repairs than the symbols have paid for
     */
    public long onTick(long horizonNs, boolean topUp, long nowNs) {
        if (topUp && burstEndNs() <= nowNs) {
            inBurst = false;
            for (long symbol = first; symbol < next; symbol++) {
                owed = Math.max(owed, (double) shortfall(symbol));
            }
        }
        while (!isDue() && first < next && sentNs[slot(first)] + horizonNs <= nowNs) {
            if (topUp && shortfall(first) > 0) {
                owed = 1;
            } else if (++first == next) {
                clear();
            }
        }
        if (isDue() || first == next) {
            return Half.NEVER;
        }
        return Math.min(sentNs[slot(first)] + horizonNs, topUp ? burstEndNs() : Half.NEVER);
    }

    /** How many more repairs the symbols from this one on call for. */
    private long shortfall(long symbol) {
        return Math.round(loss.repairsFor((int) (next - symbol), deviations)) - (repairs - repairsBefore[slot(symbol)]);
    }

    private long burstEndNs() {
        if (!inBurst) {
            return Half.NEVER;
        }
        long lastNs = sentNs[slot(next - 1)];
        return lastNs + Math.max(MIN_PAUSE_NS, BURST_SYMBOLS * (lastNs - sentNs[slot(first)]) / count());
    }

    private static int slot(long symbol) {
        return (int) symbol & (SLOTS - 1);
    }
}
