package org.refrain.bench.sim;

import java.util.random.RandomGenerator;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Replacement;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Search;
import org.refrain.common.settings.StorePolicy;

/** Draws from all the settings that a compressor takes. */
public final class Encodings {
    private Encodings() {}

    /** The default scheme comes most often, and the slow ones least. */
    public static Encoding random(RandomGenerator random) {
        Scheme scheme = switch (random.nextInt(16)) {
            case 0 -> Scheme.SYNC;
            case 1, 2 -> Scheme.CHUNK;
            case 3, 4, 5, 6 -> Scheme.PACKET;
            default -> Scheme.MATCH;
        };
        Encoding usual = Encoding.defaultFor(scheme);
        if (random.nextBoolean()) {
            return usual;
        }
        return new Encoding(
                scheme,
                new Search(any(Sampling.values(), random), random.nextInt(8, 65), 8 << random.nextInt(5)),
                scheme == Scheme.SYNC ? Compression.ZSTD : any(Compression.values(), random),
                any(Replacement.values(), random),
                new StorePolicy(
                        usual.policy().anyProtocol(),
                        16 << random.nextInt(5),
                        any(Digest.values(), random),
                        Math.max(1, random.nextInt(-3, 4)),
                        PacketFilter.NOTHING));
    }

    private static <T> T any(T[] values, RandomGenerator random) {
        return values[random.nextInt(values.length)];
    }
}
