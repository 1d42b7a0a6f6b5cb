package org.refrain.bench.analyzer;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.refrain.bench.Markdown;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Units;
import org.refrain.lab.Checkout;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "stream",
        description =
                "Pipes a huge capture into refrain analyze under a fixed heap, and shows time and memory on the way.")
public final class StreamBench implements Callable<Integer> {
    private static final int STAGES = 10;
    private static final int PAYLOAD_BYTES = 1460;
    private static final int PAYLOAD_AT = 54;
    private static final int DESTINATION_AT = 30;

    @Option(names = "--size", description = "How much to send.")
    private String size = "10G";

    @Option(names = "--heap", description = "The analyzer's heap limit.")
    private String heap = "128m";

    @Option(names = "--scheme", description = "The scheme to try.")
    private String scheme = "match";

    private final SplittableRandom random = new SplittableRandom(1);
    private final byte[] frame = TestFrames.tcpFrame(80, new byte[PAYLOAD_BYTES]);
    private long frames;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                        Checkout.refrain(List.of("analyze", "-", "--scheme", scheme, "--local", "10.0.0.1")))
                .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("JDK_JAVA_OPTIONS", "-Xmx" + heap);
        Process analyzer = builder.start();
        long stageFrames = Units.parseBytes(size) / STAGES / frame.length;
        Markdown.header("Sent", "Seconds for this tenth", "Its CPU seconds", "Resident");
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(analyzer.getOutputStream(), 1 << 16))) {
            out.write(TestFrames.hex("a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000001"));
            for (int stage = 0; stage < STAGES; stage++) {
                long startNs = System.nanoTime();
                Duration startCpu = analyzer.info().totalCpuDuration().orElseThrow();
                for (long sent = 0; sent < stageFrames; sent++) {
                    writeRecord(out);
                }
                Markdown.row(
                        "%s | %.1f | %.1f | %s",
                        Units.formatBytes(frames * frame.length),
                        (System.nanoTime() - startNs) / 1e9,
                        analyzer.info()
                                        .totalCpuDuration()
                                        .orElseThrow()
                                        .minus(startCpu)
                                        .toMillis()
                                / 1e3,
                        resident(analyzer));
            }
        }
        return analyzer.waitFor();
    }

    /** The worst case for every table: millions of hosts, and half of the payloads new. The rest are recent ones again. */
    private void writeRecord(DataOutputStream out) throws IOException {
        frames++;
        SplittableRandom content =
                new SplittableRandom(frames % 2 == 0 ? frames : frames - 1 - 2L * random.nextInt(10_000));
        for (int at = PAYLOAD_AT; at + Long.BYTES <= frame.length; at += Long.BYTES) {
            Bytes.put64(frame, at, content.nextLong());
        }
        Bytes.put32(frame, DESTINATION_AT, 0x0A80_0000 | random.nextInt(1 << 23));
        out.writeInt((int) (frames / 10_000));
        out.writeInt((int) (frames % 10_000 * 100));
        out.writeInt(frame.length);
        out.writeInt(frame.length);
        out.write(frame);
    }

    private static String resident(Process process) throws IOException {
        String status = Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
        return Units.formatBytes(1024 * Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")));
    }
}
