package org.refrain.analyzer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Network;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;

/** Frames between chosen hosts, and analyses of them. */
public final class TestTraffic {
    private TestTraffic() {}

    /** A TCP frame between two ends, each written as {@code MAC-digit address port}, such as {@code 1 10.0.0.1 80}. */
    public static byte[] frame(String from, String to, byte[] payload) {
        String[] source = from.split(" ");
        String[] destination = to.split(" ");
        byte[] frame = TestFrames.tcpFrame(Integer.parseInt(source[2]), payload);
        frame[5] = Byte.parseByte(destination[0]);
        frame[11] = Byte.parseByte(source[0]);
        Bytes.put32(frame, 26, (int) (Network.parse(source[1]).base().high() >>> 32));
        Bytes.put32(frame, 30, (int) (Network.parse(destination[1]).base().high() >>> 32));
        Bytes.put16(frame, 36, Integer.parseInt(destination[2]));
        return frame;
    }

    /** The content in full-sized segments. */
    public static List<byte[]> transfer(String from, String to, byte[] content) {
        return IntStream.iterate(0, at -> at < content.length, at -> at + 1460)
                .mapToObj(at -> frame(from, to, Arrays.copyOfRange(content, at, Math.min(content.length, at + 1460))))
                .toList();
    }

    public static Plan plan(Scheme... schemes) {
        return new Plan(
                Stream.of(schemes).map(Encoding::defaultFor).toList(),
                4 << 20,
                Sizes.of(List.of()),
                List.of(),
                Conditions.PERFECT);
    }

    public static Report analyze(Path folder, Plan plan, byte[]... captures) throws IOException {
        List<Path> files = new ArrayList<>();
        for (byte[] capture : captures) {
            files.add(Files.write(folder.resolve("capture" + files.size()), capture));
        }
        return Analysis.run(files, plan, Analysis.Progress.NONE);
    }
}
