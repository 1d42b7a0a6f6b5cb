package org.refrain.analyzer.tally;

import java.util.List;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Sides;

/**
 * For programs that were written against release 0.1.0.
 *
 * @deprecated use {@link CostTally}
 */
@Deprecated
public final class Ledger {
    private final CostTally costs;

    public Ledger(Sides sides) {
        costs = new CostTally(sides);
    }

    public void add(Crossing crossing, long sentBytes, long savedByRepeats) {
        costs.add(crossing, sentBytes, savedByRepeats);
    }

    public long plainBytes() {
        return costs.plainBytes();
    }

    public long opaqueBytes() {
        return costs.opaqueBytes();
    }

    public long oneSidedBytes() {
        return costs.oneSidedBytes();
    }

    public Breakdown breakdown(String scheme, boolean dictionaryFilled, List<Breakdown.Size> sizes) {
        return costs.breakdown(scheme, dictionaryFilled, sizes);
    }
}
