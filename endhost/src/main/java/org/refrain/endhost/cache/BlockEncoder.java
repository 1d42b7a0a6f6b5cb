package org.refrain.endhost.cache;

import java.nio.ByteBuffer;
import java.util.function.LongSupplier;
import org.refrain.common.wire.Copies;
import org.refrain.compressor.search.Effort;

/** Encodes blocks for a {@link BlockDecoder} that gets every one of them, in order. */
public final class BlockEncoder implements AutoCloseable {
    /** The search counts as falling behind while it takes more than one part in this many of the time. */
    private static final int TIME_SHARE = 4;

    private static final long MAX_OVERRUN_NS = 20_000_000;

    private final Finder finder;
    private final LongSupplier clockNs;
    private final Effort effort = new Effort();
    private final Copies found = new Copies();
    private final Copies copies = new Copies();
    private final byte[] literals = new byte[Block.MAX_BYTES];
    private final ByteBuffer encoded = ByteBuffer.allocate(Block.MAX_ENCODED_BYTES);
    private long lastStartNs;
    private long overrunNs;
    private int matchedBytes;

    /** The clock is wall time, so that a host that is busy with other work counts as load too. */
    public BlockEncoder(CacheSettings settings, LongSupplier clockNs) {
        this.clockNs = clockNs;
        lastStartNs = clockNs.getAsLong();
        finder = switch (settings.matching()) {
            case MATCH -> new MaxMatchFinder(settings);
            case CHUNK -> new ChunkFinder(settings);
        };
    }

    /** The result is valid until the next call. */
    public ByteBuffer encode(byte[] block, int length) {
        search(block, length);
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

    /** Whether the last block was searched with less than full effort. */
    public boolean wasHurried() {
        return effort.reduction() > 0;
    }

    @Override
    public void close() {
        finder.close();
    }

    private void search(byte[] block, int length) {
        long startNs = clockNs.getAsLong();
        overrunNs = Math.max(0, Math.min(MAX_OVERRUN_NS, overrunNs - (startNs - lastStartNs)));
        lastStartNs = startNs;
        effort.onBacklog(overrunNs, startNs);
        found.clear();
        finder.findAndAppend(block, length, effort.reduction(), found);
        overrunNs += TIME_SHARE * (clockNs.getAsLong() - startNs);
        copies.clear();
        for (int i = 0; i < found.count(); i++) {
            if (found.length(i) >= Finder.MIN_COPY_BYTES / 2) {
                copies.add(found.start(i), found.length(i), 0, found.offset(i));
            }
        }
    }
}
