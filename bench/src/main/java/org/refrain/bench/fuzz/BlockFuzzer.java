package org.refrain.bench.fuzz;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.refrain.endhost.cache.Block;
import org.refrain.endhost.cache.BlockDecoder;
import org.refrain.endhost.cache.BlockEncoder;
import org.refrain.endhost.cache.CacheSettings;

/** Any bytes given to the proxy's decoder are decoded or refused, and any bytes given to its encoder come back. */
public final class BlockFuzzer {
    private BlockFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws ProtocolException {
        try (BlockDecoder decoder = new BlockDecoder(CacheSettings.MIN_BYTES)) {
            decoder.decode(ByteBuffer.wrap(input));
        } catch (ProtocolException refusal) {
            // A refusal is a right answer to a damaged block.
        }
        for (CacheSettings.Matching matching : CacheSettings.Matching.values()) {
            roundTrip(input, new CacheSettings(CacheSettings.MIN_BYTES, matching, CacheSettings.DEFAULT.search()));
        }
    }

    /** Sends ever shorter ends of the input, so that they repeat at shifting places while the log turns over. */
    private static void roundTrip(byte[] input, CacheSettings settings) throws ProtocolException {
        try (BlockEncoder encoder = new BlockEncoder(settings);
                BlockDecoder decoder = new BlockDecoder(CacheSettings.MIN_BYTES)) {
            for (int from = 0; from < input.length; from += 1 + input.length / 16) {
                byte[] block = Arrays.copyOfRange(input, from, Math.min(input.length, from + Block.MAX_BYTES));
                if (!decoder.decode(encoder.encode(block, block.length, 0)).equals(ByteBuffer.wrap(block))) {
                    throw new AssertionError("the block from byte " + from + " came back changed");
                }
            }
        }
    }
}
