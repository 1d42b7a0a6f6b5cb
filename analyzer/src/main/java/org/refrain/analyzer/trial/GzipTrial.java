package org.refrain.analyzer.trial;

import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.Deflater;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.common.frame.Ethernet;

/** What deflating each payload by itself would save, at the fastest level and with no header: the simple alternative. */
public final class GzipTrial implements AutoCloseable {
    /** Deflate is slower than the schemes that it is compared with, so past this much only a sample is tried. */
    private static final long EXACT_BYTES = 256 << 20;

    private static final int SAMPLE_PERIOD = 16;

    private final Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
    private final byte[] output = new byte[1 << 17];
    private final Stopwatch stopwatch = new Stopwatch();
    private final SplittableRandom random = new SplittableRandom(1);
    private long seenBytes;
    private long savedBytes;

    public void run(List<Crossing> batch) {
        int weight = seenBytes < EXACT_BYTES ? 1 : SAMPLE_PERIOD;
        List<Crossing> sample =
                batch.stream().filter(crossing -> random.nextInt(weight) == 0).toList();
        stopwatch.time(sample, crossing -> savedBytes += (long) weight * saving(crossing));
        seenBytes += batch.stream().mapToLong(Crossing::length).sum();
    }

    public Report.Result result(long plainBytes) {
        return new Report.Result(
                "gzip",
                plainBytes - savedBytes,
                Figures.percentOf(savedBytes, plainBytes),
                0,
                0,
                savedBytes,
                stopwatch.mbitPerSecond(),
                0);
    }

    @Override
    public void close() {
        deflater.end();
    }

    private int saving(Crossing crossing) {
        if (crossing.payloadBytes() == 0) {
            return 0;
        }
        deflater.reset();
        deflater.setInput(crossing.frame().bytes(), crossing.payloadStart(), crossing.payloadBytes());
        deflater.finish();
        int length = crossing.length() - crossing.payloadBytes() + deflater.deflate(output);
        return Math.max(0, crossing.length() - Ethernet.padded(length));
    }
}
