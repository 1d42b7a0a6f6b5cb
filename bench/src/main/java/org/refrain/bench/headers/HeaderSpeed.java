package org.refrain.bench.headers;

import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.compressor.header.HeaderEncoder;
import org.refrain.decompressor.header.HeaderDecoder;
import org.refrain.decompressor.header.RecordedHeader;

/**
 * Times the codec on batches of frames that are in the CPU's cache, as a frame just captured is. The median of many
 * short batches is little moved by other programs.
 */
final class HeaderSpeed {
    private static final int BATCH_FRAMES = 64;
    private static final int WARMING_PASSES = 60;
    private static final int MEASURED_PASSES = 20;

    private record Times(Series crcNs, Series encodeNs, Series decodeNs) {}

    private final CRC32C crc = new CRC32C();
    private final HeaderEncoder encoder = new HeaderEncoder();
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final RecordedHeader header = new RecordedHeader();
    private final byte[][] batch = new byte[BATCH_FRAMES][];
    private final byte[] records = new byte[BATCH_FRAMES * HeaderEncoder.MAX_RECORD_BYTES];
    private final int framesPerBundle;
    private long firstBundle;

    private HeaderSpeed(int framesPerBundle) {
        this.framesPerBundle = framesPerBundle;
    }

    static void print(List<byte[]> frames) {
        Markdown.header("Frames a bundle", "CRC32C, ns a frame", "Encode, ns a frame", "Decode, ns a frame");
        for (int framesPerBundle : new int[] {1, BATCH_FRAMES}) {
            HeaderSpeed speed = new HeaderSpeed(framesPerBundle);
            speed.run(frames, WARMING_PASSES);
            Times times = speed.run(frames, MEASURED_PASSES);
            Markdown.row(
                    "%d | %.0f | %.0f | %.0f",
                    framesPerBundle, times.crcNs.median(), times.encodeNs.median(), times.decodeNs.median());
        }
    }

    private Times run(List<byte[]> frames, int passes) {
        Times times = new Times(new Series(), new Series(), new Series());
        for (int pass = 0; pass < passes; pass++) {
            for (int from = 0; from + BATCH_FRAMES <= frames.size(); from += BATCH_FRAMES) {
                List<byte[]> originals = frames.subList(from, from + BATCH_FRAMES);
                Arrays.setAll(batch, i -> originals.get(i).clone());
                time(times.crcNs, () -> Arrays.asList(batch).forEach(crc::update));
                time(times.encodeNs, this::encode);
                time(times.decodeNs, this::decode);
                if (!Arrays.deepEquals(batch, originals.toArray())) {
                    throw new IllegalStateException("a frame came out changed");
                }
                firstBundle += BATCH_FRAMES;
            }
        }
        return times;
    }

    private static void time(Series frameNs, Runnable work) {
        long startNs = System.nanoTime();
        work.run();
        frameNs.add((System.nanoTime() - startNs) / (double) BATCH_FRAMES);
    }

    private void encode() {
        int at = 0;
        for (int first = 0; first < BATCH_FRAMES; first += framesPerBundle) {
            encoder.onDelivered(firstBundle + first - BATCH_FRAMES);
            encoder.begin(firstBundle + first);
            for (int i = first; i < first + framesPerBundle; i++) {
                at = encoder.encode(batch[i], batch[i].length, true, 0, records, at);
            }
        }
    }

    /** Rebuilds each frame around its own payload. */
    private void decode() {
        int at = 0;
        for (int first = 0; first < BATCH_FRAMES; first += framesPerBundle) {
            decoder.begin(firstBundle + first);
            for (int i = first; i < first + framesPerBundle; i++) {
                at = decoder.decode(records, at, records.length, header);
                header.finish(batch[i]);
            }
        }
    }
}
