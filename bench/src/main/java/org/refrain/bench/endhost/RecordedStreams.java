package org.refrain.bench.endhost;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/** Recovers from a capture the bytes that a server wrote to each of its TCP connections. */
final class RecordedStreams {
    private static final int SEQUENCE_AT = 4;

    private RecordedStreams() {}

    /** In the order in which they began. Retransmissions are left out. */
    static List<byte[]> of(Path capture) {
        Map<Integer, ByteArrayOutputStream> streams = new LinkedHashMap<>();
        Map<Integer, Integer> nextSequence = new HashMap<>();
        Layout layout = new Layout();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            while (reader.next()) {
                Frame frame = reader.packet().frame();
                if (!layout.parse(frame, false) || layout.protocol() != Layout.TCP || layout.payloadLength() == 0) {
                    continue;
                }
                int ports = Bytes.i32(frame.bytes(), layout.transportOffset());
                int sequence = Bytes.i32(frame.bytes(), layout.transportOffset() + SEQUENCE_AT);
                if (sequence - nextSequence.getOrDefault(ports, sequence) >= 0) {
                    nextSequence.put(ports, sequence + layout.payloadLength());
                    streams.computeIfAbsent(ports, key -> new ByteArrayOutputStream())
                            .write(frame.bytes(), layout.payloadStart(), layout.payloadLength());
                }
            }
        }
        return streams.values().stream().map(ByteArrayOutputStream::toByteArray).toList();
    }
}
