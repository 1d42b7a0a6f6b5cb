package org.refrain.cli.capture;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;

/** Where {@code --html} goes. It is checked before the analysis, which may take an hour. */
final class ReportFile {
    private final Path file;

    private ReportFile(Path file) {
        this.file = file;
    }

    static ReportFile checked(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new Failure(
                    file + " is a directory", "give --html a file name, such as " + file.resolve("report.html"));
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new Failure("cannot write " + file, "check that its folder exists, and its permissions");
        }
        // 'refrain analyze --html *.pcap' would otherwise destroy the first capture.
        if (Files.isRegularFile(file) && holdsPackets(file)) {
            throw Failure.usage(
                    "--html would overwrite the capture " + file, "give it a name of its own, such as report.html");
        }
        return new ReportFile(file);
    }

    void write(String page) {
        try {
            Files.write(file, page.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw FileFailure.writing(file, e);
        }
    }

    private static boolean holdsPackets(Path file) {
        try (CaptureReader reader = CaptureReader.open(file.toAbsolutePath())) {
            return reader.next();
        } catch (Failure notACapture) {
            return false;
        }
    }
}
