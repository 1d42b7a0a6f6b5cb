package org.refrain.analyzer.tally;

import java.util.Arrays;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Direction;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.common.Internal;
import org.refrain.common.link.Moment;
import org.refrain.node.queue.PacedQueue;

/** How full the traffic keeps a line of the given rate without Refrain, second by second in each direction. */
@Internal
public final class LineLoad {
    /** TCP leaves a little of a line unused even when it is the bottleneck. */
    private static final double FULL_SHARE = 0.8;

    private final Sides sides;
    private final Conditions line;
    private final long[] bytesThisSecond = new long[Direction.values().length];
    private final long[] allBytes = new long[Direction.values().length];
    private long second;
    private long bytesWhileFull;

    public LineLoad(Sides sides, Conditions line) {
        this.sides = sides;
        this.line = line;
    }

    public void add(Crossing crossing) {
        if (crossing.elapsedNs() / Moment.SECOND != second) {
            second = crossing.elapsedNs() / Moment.SECOND;
            endSecond();
        }
        int direction = sides.directionOf(crossing.flow()).ordinal();
        bytesThisSecond[direction] += crossing.length() + PacedQueue.LINE_OVERHEAD_BYTES;
        allBytes[direction] += crossing.length() + PacedQueue.LINE_OVERHEAD_BYTES;
    }

    public Report.Load finish(long bypassingBytes) {
        endSecond();
        return new Report.Load(
                Figures.percentOf(bytesWhileFull, Arrays.stream(allBytes).sum()),
                line.secondsFor(bypassingBytes + Arrays.stream(allBytes).max().orElseThrow()));
    }

    private void endSecond() {
        for (long bytes : bytesThisSecond) {
            bytesWhileFull += line.secondsFor(bytes) >= FULL_SHARE ? bytes : 0;
        }
        Arrays.fill(bytesThisSecond, 0);
    }
}
