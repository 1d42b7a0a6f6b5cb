package org.refrain.analyzer.trial;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Direction;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;

/** The whole traffic sent over a link with one encoding and one dictionary size. */
public final class Trial implements AutoCloseable {
    /** Told what each frame cost. */
    @FunctionalInterface
    public interface Observer {
        Observer NONE = (crossing, sentBytes, savedByRepeats) -> {};

        void sent(Crossing crossing, long sentBytes, long savedByRepeats);
    }

    private final Encoding encoding;
    private final long dictionaryBytes;
    private final Conditions conditions;
    private final Sides sides;
    private final Observer observer;
    private final Map<Direction, Lane> lanes = new EnumMap<>(Direction.class);
    private final Stopwatch stopwatch = new Stopwatch();

    public Trial(Encoding encoding, long dictionaryBytes, Conditions conditions, Sides sides, Observer observer) {
        this.encoding = encoding;
        this.dictionaryBytes = dictionaryBytes;
        this.conditions = conditions;
        this.sides = sides;
        this.observer = observer;
    }

    public void run(List<Crossing> batch) {
        stopwatch.time(batch, this::send);
    }

    /** Lets the last frames arrive. Whatever part of the plain bytes never came this way counts as unchanged. */
    public Report.Result finish(long plainBytes, long bypassingBytes) {
        long wireBytes = bypassingBytes;
        long undelivered = 0;
        for (Lane lane : lanes.values()) {
            DeliveryCheck check = lane.drain();
            if (conditions.lossPercent() == 0) {
                check.requireAllDelivered();
            }
            undelivered += check.undelivered();
            wireBytes += lane.wireBytes();
        }
        return new Report.Result(
                Units.label(encoding.scheme()),
                wireBytes,
                Figures.savedPercent(plainBytes, wireBytes),
                total(Counter.SAVED_WHOLE_BYTES),
                total(Counter.SAVED_PARTIAL_BYTES),
                total(Counter.SAVED_COMPRESSION_BYTES),
                stopwatch.mbitPerSecond(),
                undelivered);
    }

    public boolean hasEvicted() {
        return total(Counter.EVICTIONS) > 0;
    }

    @Override
    public void close() {
        lanes.values().forEach(Lane::close);
    }

    private void send(Crossing crossing) {
        Lane lane = lanes.computeIfAbsent(
                sides.directionOf(crossing.flow()), unused -> new Lane(encoding, dictionaryBytes, conditions));
        long sentBefore = lane.wireBytes();
        long savedBefore = lane.savedByRepeats();
        lane.send(crossing);
        observer.sent(crossing, lane.wireBytes() - sentBefore, lane.savedByRepeats() - savedBefore);
    }

    private long total(Counter counter) {
        return lanes.values().stream().mapToLong(lane -> lane.get(counter)).sum();
    }
}
