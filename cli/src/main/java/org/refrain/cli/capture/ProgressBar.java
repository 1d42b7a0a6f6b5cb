package org.refrain.cli.capture;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.refrain.analyzer.Analysis;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.settings.Units;

/** Shows on standard error how far a long run has come, if that is a terminal. */
final class ProgressBar implements Analysis.Progress, AutoCloseable {
    private static final long QUIET_NS = 1_000_000_000;
    private static final int WIDTH = 30;
    private static final String CLEAR_LINE = "\r\033[K";

    private final PrintWriter err;
    private final boolean terminal = errorsGoToTerminal();
    private final long startNs = System.nanoTime();
    private boolean drawn;

    ProgressBar(PrintWriter err) {
        this.err = err;
    }

    @Override
    public void advance(long readBytes, long totalBytes) {
        long spentNs = System.nanoTime() - startNs;
        if (terminal && spentNs >= QUIET_NS) {
            drawn = true;
            err.print(CLEAR_LINE + describe(readBytes, totalBytes, spentNs / 1e9));
            err.flush();
        }
    }

    @Override
    public void close() {
        if (drawn) {
            err.print(CLEAR_LINE);
            err.flush();
        }
    }

    private static String describe(long readBytes, long totalBytes, double seconds) {
        if (totalBytes == 0) {
            return Units.formatBytes(readBytes) + " read in " + Figures.duration(Math.ceil(seconds));
        }
        double done = Math.min(1, (double) readBytes / totalBytes);
        int filled = (int) (done * WIDTH);
        return "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + (int) (100 * done) + "% of "
                + Units.formatBytes(totalBytes) + ", " + Figures.duration(Math.ceil(seconds / done - seconds))
                + " left";
    }

    /** Java's own console is absent as soon as the input or the output is redirected, which is the usual case here. */
    private static boolean errorsGoToTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            return false;
        }
    }
}
