package org.refrain.decompressor.header;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Supplier;
import org.refrain.compressor.header.HeaderEncoder;

/** A link that loses nothing, and acknowledges each bundle a fixed count of bundles later. */
final class CleanLink {
    private final HeaderEncoder encoder = new HeaderEncoder();
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final int lagBundles;
    private long next;

    CleanLink(int lagBundles) {
        this.lagBundles = lagBundles;
    }

    /** Sends one bundle, and returns the sizes of its records. */
    int[] send(int frames, Supplier<byte[]> source) {
        encoder.onDelivered(next - lagBundles);
        Bundle bundle = new Bundle(encoder, next++);
        int[] sizes = new int[frames];
        for (int i = 0; i < frames; i++) {
            sizes[i] = bundle.add(source.get(), true, 0);
        }
        assertTrue(bundle.decodeWith(decoder), "a bundle was refused");
        return sizes;
    }

    /** Sends bundles, and returns the mean size of their records. */
    double meanSize(int bundles, int frames, Supplier<byte[]> source) {
        double total = 0;
        for (int i = 0; i < bundles; i++) {
            for (int size : send(frames, source)) {
                total += size;
            }
        }
        return total / bundles / frames;
    }
}
