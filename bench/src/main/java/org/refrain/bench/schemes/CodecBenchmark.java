package org.refrain.bench.schemes;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.refrain.common.TestFrames;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.DeflateCodec;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Units;

/**
 * One pass of a corpus through the baselines, the compressor and the decompressor, one after the other, so that the
 * machine's moods touch all alike. The dictionary is full, and holds nothing of the corpus.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CodecBenchmark {
    private static final int RANDOM_FRAMES = 70_000;
    private static final int PAYLOAD_BYTES = 1448;
    private static final int BATCH_FRAMES = 4096;

    /** The nanoseconds that each part of a pass took, and the bits that each handled. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Times {
        public long bits;
        public long md5;
        public long deflate;
        public long encode;
        public long decode;
    }

    /** Scheme, compression, corpus and the dictionary's size. */
    @Param("match zstd text 200M")
    public String subject;

    @Param("2")
    public int protocol;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Frame> noise = new ArrayList<>();
    private List<Frame> corpus;
    private long dictionaryBytes;
    private boolean text;
    private Rig rig;

    @Setup(Level.Trial)
    public void connect() {
        String[] words = subject.toUpperCase(Locale.ROOT).split(" ", -1);
        text = words[2].equals("TEXT");
        dictionaryBytes = Units.parseBytes(words[3]);
        rig = new Rig(
                Encoding.defaultFor(Scheme.valueOf(words[0])).with(Compression.valueOf(words[1])),
                dictionaryBytes,
                protocol);
        for (int i = 0; i < RANDOM_FRAMES; i++) {
            noise.add(Frame.copyOf(TestFrames.tcpFrame(80, new byte[PAYLOAD_BYTES])));
        }
        corpus = text
                ? Stream.of("crawl", "sql")
                        .flatMap(name -> Workload.load(name).frames().stream())
                        .toList()
                : noise;
        if (!text) {
            fillWithNoise();
        }
    }

    @Setup(Level.Iteration)
    public void forgetCorpus() {
        if (text) {
            fillWithNoise();
        }
        stir();
    }

    @Benchmark
    public long pass(Times times) {
        long startNs = System.nanoTime();
        long result = Baselines.md5(corpus);
        times.md5 = System.nanoTime() - startNs;
        if (text) {
            try (Codec deflate = new DeflateCodec(1)) {
                startNs = System.nanoTime();
                result += Baselines.deflate(corpus, deflate);
                times.deflate = System.nanoTime() - startNs;
            }
        }
        times.bits = Byte.SIZE * Workload.bytesOf(corpus);
        carry(corpus, times);
        return result;
    }

    @TearDown(Level.Trial)
    public void close() {
        rig.close();
    }

    private void carry(List<Frame> frames, Times times) {
        times.encode = 0;
        times.decode = 0;
        for (int from = 0; from < frames.size(); from += BATCH_FRAMES) {
            times.encode += rig.encode(frames.subList(from, Math.min(frames.size(), from + BATCH_FRAMES)));
            times.decode += rig.decode();
        }
    }

    private void fillWithNoise() {
        for (long filled = 0; filled < dictionaryBytes; filled += (long) RANDOM_FRAMES * PAYLOAD_BYTES) {
            stir();
            carry(noise, new Times());
        }
    }

    private void stir() {
        for (Frame frame : noise) {
            for (int at = frame.length() - PAYLOAD_BYTES; at < frame.length(); at += Long.BYTES) {
                Bytes.put64(frame.bytes(), at, random.nextLong());
            }
        }
    }
}
