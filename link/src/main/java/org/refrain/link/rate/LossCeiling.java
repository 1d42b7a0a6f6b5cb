package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/**
 * Finds a limit that shows as loss and not as delay: a policer, or a very short buffer. Heavy loss puts a lower rate on
 * trial. If that ends the loss, the ceiling stays, and rises ever faster until loss comes back. If not, the loss is the
 * line's own.
 */
final class LossCeiling {
    static final double NONE = Double.POSITIVE_INFINITY;

    private static final int BATCH_DATAGRAMS = 40;
    private static final long BATCH_NS = 50 * Moment.MILLISECOND;
    /** A fade or a burst spoils one or two batches in a row. A limit spoils all. */
    private static final int BATCHES_IN_A_ROW = 3;

    private static final int TRIAL_BATCHES = 4;
    /** A rate that is far too low would take minutes to fill those. */
    private static final long MOST_TRIAL_NS = 2 * Moment.SECOND;

    private static final long PEAK_SPAN_NS = 10 * Moment.MILLISECOND;
    private static final double HEAVY_LOSS = 0.1;
    private static final double LOSS_AT_CEILING = 0.025;
    private static final double MOST_RANDOM_LOSS = 0.5;
    private static final double TRIAL_SHARE = 0.85;
    private static final double FORGOTTEN_AT = 4;

    private final Trail.Point batchStart = new Trail.Point();
    private final Trail.Point runStart = new Trail.Point();
    private final Moment trial = new Moment();
    private int batches;
    private double randomLoss;
    private double lossBeforeTrial;
    private boolean lastTrial;
    /** The best recent rate without heavy loss. */
    private double cleanRate;
    /** The best rate in this run of lossy batches. Their mean is less, by the time in which the hosts sent nothing. */
    private double peakRate;
    /** What the line let through when it last dropped. */
    private double limit = NONE;
    /** For how many steps the rate has pressed against the ceiling. */
    private double age;

    private long stepNs = Moment.SECOND;

    /** Takes the trail's newest point. */
    void add(Trail trail, long roundTripNs, boolean heldBack, long nowNs) {
        Trail.Point point = trail.at(0);
        if (trail.size() == 1 || point.sentNs - trail.at(1).sentNs > MOST_TRIAL_NS + 2 * roundTripNs) {
            // No rate can be measured across a silence.
            limit = isOnTrial() ? NONE : limit;
            trial.forget();
            startRun(point);
        } else if (isOnTrial() && point.sentNs < trial.plus(0, nowNs)) {
            startRun(point);
        } else {
            Trail.Point earlier = trail.at(trail.ageOf(PEAK_SPAN_NS, 2));
            peakRate = Math.max(peakRate, point.passedRateSince(earlier) * passedShare(point.lossSince(earlier)));
            addToBatch(point, roundTripNs, heldBack, nowNs);
        }
    }

    private void startRun(Trail.Point point) {
        batches = 0;
        peakRate = 0;
        batchStart.set(point);
        runStart.set(point);
    }

    private void addToBatch(Trail.Point point, long roundTripNs, boolean heldBack, long nowNs) {
        long spanNs = point.sentNs - batchStart.sentNs;
        boolean overdue = trial.isOlderThan(MOST_TRIAL_NS + 2 * roundTripNs, nowNs);
        boolean full = point.decided - batchStart.decided >= BATCH_DATAGRAMS && spanNs >= BATCH_NS;
        // A step without any loss needs no more datagrams to be believed.
        boolean spotless = limit != NONE && !isOnTrial() && spanNs >= stepNs && point.lost == batchStart.lost;
        if (!full && !overdue && !spotless) {
            return;
        }
        if (!isOnTrial()) {
            age += heldBack && point.sentRateSince(batchStart) > TRIAL_SHARE * rate()
                    ? Math.min(1, (double) spanNs / stepNs)
                    : 0;
            watch(point, roundTripNs, nowNs);
        } else if (++batches == TRIAL_BATCHES || overdue) {
            judge(point, nowNs);
        }
        batchStart.set(point);
    }

    /** In bytes a second, or {@link #NONE}. */
    double rate() {
        return limit * (isOnTrial() ? TRIAL_SHARE : rise());
    }

    boolean isOnTrial() {
        return trial.hasHappened();
    }

    /** The share of what was sent that a full queue or a policer let pass, given the share that was lost. */
    double passedShare(double loss) {
        return Math.min(1, (1 - loss) / (1 - randomLoss));
    }

    private double rise() {
        return 0.99 + 0.01 * age * age * age;
    }

    private void watch(Trail.Point point, long roundTripNs, long nowNs) {
        if (rise() > FORGOTTEN_AT) {
            limit = NONE;
        }
        double loss = point.lossSince(batchStart);
        if (loss <= 1.5 * randomLoss + (limit == NONE ? HEAVY_LOSS : LOSS_AT_CEILING)) {
            randomLoss += (loss - randomLoss) / 64;
            cleanRate = Math.max(point.passedRateSince(batchStart), cleanRate * 0.98);
            startRun(point);
        } else if (++batches == BATCHES_IN_A_ROW) {
            // A limit that was found without pacing is rough, and soon tried again.
            stepNs = limit == NONE ? BATCH_NS + roundTripNs : Math.max(Moment.SECOND, 4 * roundTripNs);
            // The loss may have come from bursts or a fade, which leave the earlier rate as good as it was.
            startTrial(point, Math.min(Math.max(cleanRate, peakRate), limit), nowNs);
        }
    }

    private void startTrial(Trail.Point point, double hopedRate, long nowNs) {
        lossBeforeTrial = point.lossSince(runStart);
        double passedRate = point.passedRateSince(runStart) * passedShare(lossBeforeTrial);
        lastTrial = hopedRate == 0;
        limit = Math.max(passedRate, hopedRate);
        age = 0;
        batches = 0;
        trial.mark(nowNs);
    }

    private void judge(Trail.Point point, long nowNs) {
        double loss = point.lossSince(runStart);
        boolean persists = loss > randomLoss + Math.min(HEAVY_LOSS, lossBeforeTrial - randomLoss) / 2;
        if (persists && !lastTrial) {
            startTrial(point, 0, nowNs);
            return;
        }
        limit = persists ? NONE : limit;
        randomLoss = Math.min(loss, MOST_RANDOM_LOSS);
        startRun(point);
        trial.forget();
    }
}
