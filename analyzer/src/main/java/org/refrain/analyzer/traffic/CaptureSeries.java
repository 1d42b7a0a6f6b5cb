package org.refrain.analyzer.traffic;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.analyzer.capture.Packet;
import org.refrain.analyzer.report.Report;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;

/** Several captures read as one in order of time, with one of them open at a time. */
public final class CaptureSeries implements AutoCloseable {
    private final Iterator<Path> files;
    private final long totalBytes;
    private final List<Report.Capture> finished = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable CaptureReader reader;
    private long finishedBytes;
    private long frames;
    private long bytes;

    public CaptureSeries(List<Path> files) {
        totalBytes = sizeOf(files);
        // A pipe can be read only once, so a series with one keeps the order that it was given in.
        this.files = (totalBytes == 0 || files.size() == 1 ? files : oldestFirst(files)).iterator();
    }

    /** The next packet, or null at the end of the last file. */
    public @Nullable Packet next() {
        while (reader != null || files.hasNext()) {
            if (reader == null) {
                reader = CaptureReader.open(files.next());
            }
            if (reader.next()) {
                frames++;
                bytes += reader.packet().capturedBytes();
                return reader.packet();
            }
            finish(reader);
        }
        if (finished.stream().allMatch(capture -> capture.frames() == 0)) {
            throw new Failure(
                    finished.size() == 1
                            ? finished.get(0).name() + " is empty: it holds no whole packet"
                            : "the captures are empty: they hold no whole packet",
                    "check the interface and the filter, and stop tcpdump before copying its file");
        }
        return null;
    }

    /** The bytes of the files read so far, before decompression. */
    public long position() {
        return finishedBytes + (reader == null ? 0 : reader.position());
    }

    /** Where {@link #position} will end, or 0 if a pipe makes that unknown. */
    public long totalBytes() {
        return totalBytes;
    }

    public List<Report.Capture> finished() {
        return finished;
    }

    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }

    private void finish(CaptureReader read) {
        finished.add(new Report.Capture(read.name(), read.comment(), frames, bytes));
        warnings.addAll(read.warnings());
        finishedBytes += read.position();
        frames = 0;
        bytes = 0;
        close();
    }

    /** Also tries each file, so that a wrong name is refused now and not after an hour's work on the others. */
    private static long sizeOf(List<Path> files) {
        long total = 0;
        boolean known = true;
        for (Path file : files) {
            boolean regular = Files.isRegularFile(file);
            boolean pipe = file.equals(CaptureReader.STANDARD_INPUT)
                    || (!regular && Files.exists(file) && !Files.isDirectory(file));
            if (pipe) {
                known = false;
            } else {
                CaptureReader.open(file).close();
                total += lengthOf(file);
            }
        }
        return known ? total : 0;
    }

    private static long lengthOf(Path file) {
        try {
            return Files.size(file);
        } catch (IOException e) {
            throw FileFailure.reading(file, e);
        }
    }

    private static List<Path> oldestFirst(List<Path> files) {
        Map<Path, Long> startsNs = new HashMap<>();
        long startNs = Long.MIN_VALUE;
        for (Path file : files) {
            try (CaptureReader start = CaptureReader.open(file)) {
                // An empty file stays behind the one that it was named after.
                startNs = start.next() ? start.packet().timeNs() : startNs;
                startsNs.put(file, startNs);
            }
        }
        return files.stream().sorted(Comparator.comparing(startsNs::get)).toList();
    }
}
