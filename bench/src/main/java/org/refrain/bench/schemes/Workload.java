package org.refrain.bench.schemes;

import com.github.luben.zstd.ZstdCompressCtx;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.analyzer.link.BoxPair;
import org.refrain.analyzer.link.BoxSetup;
import org.refrain.analyzer.link.FullPace;
import org.refrain.analyzer.link.Impairments;
import org.refrain.analyzer.link.Pace;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.DeflateCodec;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.Layout;

/** One recorded workload, server to client, in memory. */
record Workload(String name, List<Frame> frames) {
    static final List<String> NAMES = List.of("web", "crawl", "repeat", "update", "sql", "tls");

    static Workload load(String name) {
        Workload workload = new Workload(name, new ArrayList<>());
        try (CaptureReader reader =
                CaptureReader.open(Path.of(System.getProperty("refrain.workloads"), name + ".pcap"))) {
            while (reader.next()) {
                workload.frames.add(Frame.copyOf(reader.packet().frame().toByteArray()));
            }
        }
        return workload;
    }

    long bytes() {
        return bytesOf(frames);
    }

    static long bytesOf(List<Frame> frames) {
        return frames.stream()
                .mapToLong(frame -> Ethernet.padded(frame.length()))
                .sum();
    }

    /** Percent saved on a clean, full link, net of all that goes forward. Throws unless every frame comes out as it went in. */
    double savedBy(BoxSetup setup) {
        Iterator<Frame> expected = frames.iterator();
        FrameSink verifier = frame -> {
            if (!Arrays.equals(frame.toByteArray(), expected.next().bytes())) {
                throw new IllegalStateException("a frame of " + name + " came out changed");
            }
        };
        try (BoxPair boxes = BoxPair.oneWay(setup, Impairments.NONE, 1, verifier)) {
            boxes.connect();
            Pace pace = new FullPace(boxes, FullPace.USUAL_BITS_PER_SECOND);
            frames.forEach(frame -> pace.send(boxes.near(), frame, 0));
            boxes.drain();
            if (expected.hasNext()) {
                throw new IllegalStateException("frames of " + name + " went missing");
            }
            return 100 - 100.0 * boxes.near().sentBytes() / bytes();
        }
    }

    /** Percent saved by Deflate at gzip's default level on each payload alone, with no overhead counted. */
    double savedByGzip() {
        try (Codec deflate = new DeflateCodec(6)) {
            return 100.0 * Baselines.deflate(frames, deflate) / bytes();
        }
    }

    /** Percent saved by {@code zstd -3 --long=27} on all payloads joined, which no link could decode frame by frame. */
    double savedByStream() {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Layout layout = new Layout();
        for (Frame frame : frames) {
            if (layout.parse(frame, false)) {
                joined.write(frame.bytes(), layout.payloadStart(), layout.payloadLength());
            }
        }
        try (ZstdCompressCtx zstd = new ZstdCompressCtx()) {
            int packed = zstd.setLevel(3).setLong(27).compress(joined.toByteArray()).length;
            return 100.0 * (joined.size() - packed) / bytes();
        }
    }
}
