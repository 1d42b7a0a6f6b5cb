package org.refrain.analyzer.trial;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.refrain.analyzer.link.BoxSetup;
import org.refrain.analyzer.link.CapturedPace;
import org.refrain.analyzer.link.FullPace;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.common.Internal;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;

/** The whole traffic sent over a link with one encoding and one dictionary size: as captured, and as on a full link. */
public final class Trial implements AutoCloseable {
    /** Told what each frame cost. */
    @FunctionalInterface
    public interface Observer {
        Observer NONE = (crossing, sentBytes, savedByRepeats) -> {};

        void sent(Crossing crossing, long sentBytes, long savedByRepeats);
    }

    private final BoxSetup setup;
    private final Conditions conditions;
    private final Sides sides;
    private final Observer observer;
    private final boolean alsoFull;
    private final Stopwatch stopwatch = new Stopwatch();
    /** Each is made by the thread that first runs it, since clearing an index takes a while. */
    private @Nullable Replay asCaptured;

    private @Nullable Replay whenFull;

    /** Under protocol 1. */
    public Trial(Encoding encoding, long dictionaryBytes, Conditions conditions, Sides sides, Observer observer) {
        this(new BoxSetup(encoding, dictionaryBytes, 1, conditions.mtu()), conditions, sides, observer, false);
    }

    /** Without {@code alsoFull}, or under protocol 1, the one run gives the figures for a full link too. */
    @Internal
    public Trial(BoxSetup setup, Conditions conditions, Sides sides, Observer observer, boolean alsoFull) {
        this.setup = setup;
        this.conditions = conditions;
        this.sides = sides;
        this.observer = observer;
        this.alsoFull = alsoFull && setup.protocol() > 1;
    }

    public void run(List<Crossing> batch) {
        jobs().forEach(job -> job.accept(batch));
    }

    /** What {@link #run} does, in parts that may run side by side. */
    @Internal
    public List<Consumer<List<Crossing>>> jobs() {
        return alsoFull ? List.of(this::runAsCaptured, this::runFull) : List.of(this::runAsCaptured);
    }

    /** Lets the last frames arrive. Whatever part of the plain bytes never came this way counts as unchanged. */
    public Report.Result finish(long plainBytes, long bypassingBytes) {
        Replay quiet = asCaptured();
        Replay full = alsoFull ? whenFull() : quiet;
        long undelivered = quiet.drain();
        if (alsoFull) {
            full.drain();
        }
        long wireBytes = bypassingBytes + wireBytes();
        long wireBytesWhenFull = bypassingBytes + full.forwardBytes();
        return new Report.Result(
                Units.label(setup.encoding().scheme()),
                wireBytes,
                Figures.savedPercent(plainBytes, wireBytes),
                quiet.total(Counter.SAVED_WHOLE_BYTES),
                quiet.total(Counter.SAVED_PARTIAL_BYTES),
                quiet.total(Counter.SAVED_COMPRESSION_BYTES),
                stopwatch.mbitPerSecond(),
                undelivered,
                quiet.total(Counter.SAVED_HEADER_BYTES),
                wireBytesWhenFull,
                Figures.savedPercent(plainBytes, wireBytesWhenFull),
                conditions.secondsFor(bypassingBytes + full.busiestLineBytes()));
    }

    public boolean hasEvicted() {
        return asCaptured().total(Counter.EVICTIONS) > 0;
    }

    @Override
    public void close() {
        if (asCaptured != null) {
            asCaptured.close();
        }
        if (whenFull != null) {
            whenFull.close();
        }
    }

    private void runAsCaptured(List<Crossing> batch) {
        Replay replay = asCaptured();
        stopwatch.time(batch, crossing -> {
            long sentBefore = wireBytes();
            long savedBefore = replay.savedByRepeats();
            replay.send(crossing, sides.directionOf(crossing.flow()));
            observer.sent(crossing, wireBytes() - sentBefore, replay.savedByRepeats() - savedBefore);
        });
    }

    private void runFull(List<Crossing> batch) {
        Replay replay = whenFull();
        batch.forEach(crossing -> replay.send(crossing, sides.directionOf(crossing.flow())));
    }

    /** Protocol 1's figure was released without the answers, and keeps its meaning. */
    private long wireBytes() {
        return setup.protocol() == 1
                ? asCaptured().forwardBytes()
                : asCaptured().billedBytes();
    }

    private Replay asCaptured() {
        if (asCaptured == null) {
            asCaptured = new Replay(setup, conditions, CapturedPace::new);
        }
        return asCaptured;
    }

    private Replay whenFull() {
        if (whenFull == null) {
            long rate = conditions.bitsPerSecond() > 0 ? conditions.bitsPerSecond() : FullPace.USUAL_BITS_PER_SECOND;
            whenFull = new Replay(setup, conditions, boxes -> new FullPace(boxes, rate));
        }
        return whenFull;
    }
}
