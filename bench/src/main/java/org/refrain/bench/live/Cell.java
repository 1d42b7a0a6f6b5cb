package org.refrain.bench.live;

import org.refrain.bench.Series;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Direction;
import org.refrain.lab.Lane;
import org.refrain.lab.Pair;

/** What the runs of one content under one condition add up to. */
final class Cell {
    final Condition condition;
    final Content content;
    final Series plainMegabits = new Series();
    final Series refrainMegabits = new Series();
    final Series plainPauseSeconds = new Series();
    final Series refrainPauseSeconds = new Series();

    private long lanBytes;
    private long wanBytes;
    private long controlBytes;
    private long lostByLink;
    private long lostInAll;

    Cell(Condition condition, Content content) {
        this.condition = condition;
        this.content = content;
    }

    /** The counters of both daemons and of the link between them, while nothing is under way. */
    record Meters(Direction compressor, Direction decompressor, long wanBytes, long lostByLink) {
        static Meters read(Pair pair, Lane lane) {
            return new Meters(pair.a().outbound(), pair.b().inbound(), lane.offeredBytes(), lane.lostUnicastFrames());
        }
    }

    void account(Meters before, Meters after) {
        lanBytes += after.compressor.since(before.compressor, Counter.BYTES_IN);
        wanBytes += after.wanBytes - before.wanBytes;
        controlBytes += after.compressor.since(before.compressor, Counter.CONTROL_BYTES_SENT)
                + after.decompressor.since(before.decompressor, Counter.CONTROL_BYTES_SENT);
        lostByLink += after.lostByLink - before.lostByLink;
        lostInAll += after.compressor.since(before.compressor, Counter.FRAMES_IN)
                + after.compressor.since(before.compressor, Counter.DROP_KERNEL)
                - after.decompressor.since(before.decompressor, Counter.FRAMES_OUT);
    }

    String name() {
        return condition.shape().roundTrip().toMillis() + "ms/" + condition.congestionControl() + "/" + condition.loss()
                + "/" + content;
    }

    double gain() {
        return refrainMegabits.mean() / plainMegabits.mean();
    }

    double gainError() {
        return refrainMegabits.errorOfRatioTo(plainMegabits);
    }

    double savedPercent() {
        return 100 - 100.0 * wanBytes / lanBytes;
    }

    /** Control frames in both directions, repairs included, against the bytes that the server sent. */
    double controlPercent() {
        return 100.0 * controlBytes / lanBytes;
    }

    long lostByLink() {
        return lostByLink;
    }

    long lostByRefrain() {
        // A frame that is under way when the meters are read can tip an even balance below zero.
        return Math.max(0, lostInAll - lostByLink);
    }
}
