package org.refrain.endhost.cache;

import java.nio.ByteBuffer;
import org.refrain.common.wire.Copies;

/** Encodes blocks for a {@link BlockDecoder} that gets every one of them, in order. */
public final class BlockEncoder implements AutoCloseable {
    private final RepeatFinder finder;
    private final Copies found = new Copies();
    private final Copies copies = new Copies();
    private final byte[] literals = new byte[Block.MAX_BYTES];
    private final ByteBuffer encoded = ByteBuffer.allocate(Block.MAX_ENCODED_BYTES);
    private int matchedBytes;

    public BlockEncoder(CacheSettings settings) {
        finder = switch (settings.matching()) {
            case MATCH -> new MaxMatchFinder(settings);
            case CHUNK -> new ChunkFinder(settings);
        };
    }

    /** Each step of {@code thinning} halves the samples. The result is valid until the next call. */
    public ByteBuffer encode(byte[] block, int length, int thinning) {
        search(block, length, thinning);
        encoded.clear().putInt(Block.check(block, length)).putShort((short) copies.count());
        int end = 0;
        for (int i = 0; i < copies.count(); i++) {
            encoded.putShort((short) (copies.start(i) - end))
                    .putShort((short) copies.length(i))
                    .putInt(copies.offset(i));
            end = copies.start(i) + copies.length(i);
        }
        int literalBytes = copies.gatherLiterals(block, 0, length, literals);
        matchedBytes = length - literalBytes;
        return encoded.put(literals, 0, literalBytes).flip();
    }

    /** How much of the last block was found in the cache. */
    public int matchedBytes() {
        return matchedBytes;
    }

    @Override
    public void close() {
        finder.close();
    }

    private void search(byte[] block, int length, int thinning) {
        found.clear();
        finder.findAndAppend(block, length, thinning, found);
        copies.clear();
        for (int i = 0; i < found.count(); i++) {
            if (found.length(i) >= RepeatFinder.MIN_COPY_BYTES / 2) {
                copies.add(found.start(i), found.length(i), 0, found.offset(i));
            }
        }
    }
}
