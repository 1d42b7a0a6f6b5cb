package org.refrain.analyzer.tally;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.traffic.Crossing;

/** Traffic over time in a fixed number of intervals, which widen as the capture goes on. */
final class Timeline {
    private static final int MAX_INTERVALS = 100;

    private List<Volume> intervals = new ArrayList<>();
    private long intervalNs = 1_000_000;

    void add(Crossing crossing, long sentBytes) {
        while (crossing.elapsedNs() / intervalNs >= MAX_INTERVALS) {
            widen();
        }
        int index = (int) (crossing.elapsedNs() / intervalNs);
        while (intervals.size() <= index) {
            intervals.add(new Volume());
        }
        intervals.get(index).add(crossing, sentBytes);
    }

    List<Breakdown.Interval> intervals() {
        return IntStream.range(0, intervals.size())
                .mapToObj(index -> new Breakdown.Interval(
                        index * intervalNs / 1e9,
                        intervalNs / 1e9,
                        intervals.get(index).plainBytes(),
                        intervals.get(index).wireBytes()))
                .toList();
    }

    private void widen() {
        List<Volume> wider = new ArrayList<>();
        for (int index = 0; index < intervals.size(); index += 2) {
            wider.add(
                    index + 1 < intervals.size()
                            ? intervals.get(index).add(intervals.get(index + 1))
                            : intervals.get(index));
        }
        intervals = wider;
        intervalNs *= 2;
    }
}
