package org.refrain.bench.fuzz;

import java.io.ByteArrayInputStream;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.analyzer.capture.Packet;
import org.refrain.common.Failure;
import org.refrain.common.frame.Ethernet;

/** Any bytes given to the capture reader end in packets or in a {@link Failure}, in bounded time and memory. */
public final class CaptureFuzzer {
    /** A few compressed bytes can rightly hold millions of packets. */
    private static final int ENOUGH_PACKETS = 10_000;

    private CaptureFuzzer() {}

    public static void fuzzerTestOneInput(byte[] file) {
        try (CaptureReader reader = CaptureReader.of("input", new ByteArrayInputStream(file))) {
            for (int packets = 0; packets < ENOUGH_PACKETS && reader.next(); packets++) {
                check(reader.packet());
            }
        } catch (Failure refusal) {
            // A refusal is a right answer to a damaged file.
        }
    }

    private static void check(Packet packet) {
        int length = packet.frame().length();
        boolean plausible = length >= Ethernet.HEADER_BYTES && length <= packet.capturedBytes() + Ethernet.HEADER_BYTES;
        if ((packet.hasFrame() && !plausible) || packet.missingBytes() < 0) {
            throw new AssertionError("a record of " + packet.capturedBytes() + " bytes became a frame of " + length);
        }
    }
}
