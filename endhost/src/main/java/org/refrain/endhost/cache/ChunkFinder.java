package org.refrain.endhost.cache;

import org.refrain.common.dictionary.Region;
import org.refrain.common.settings.Digest;
import org.refrain.common.wire.Copies;
import org.refrain.compressor.search.Chunker;
import org.refrain.compressor.search.Samples;

/**
 * Chunk-Match: keeps no bytes, only a ring with the hash and the place of each chunk sent. With nothing to compare, the
 * hash alone must be trusted, so it is 128 bits of SHA-256.
 */
final class ChunkFinder implements RepeatFinder {
    private static final int HIGH = 0;
    private static final int LOW = 8;
    private static final int POSITION = 16;
    private static final int ENTRY_BYTES = 24;
    /** Keeps the ring and its index within half the size of the log, however short the chunks. */
    private static final int LEAST_BYTES_AN_ENTRY = 64;

    private final long capacity;
    private final int entries;
    private final Region ring;
    /** Leads from a hash to the latest entry that may have it. */
    private final Region index;

    private final Chunker chunker;
    private final Samples chunks = new Samples();
    private long written;
    private int nextEntry;
    private int lastHit;

    ChunkFinder(CacheSettings settings) {
        capacity = settings.bytes();
        entries = (int)
                (capacity / Math.max(LEAST_BYTES_AN_ENTRY, settings.search().period() * 3 / 2));
        ring = Region.allocate((long) entries * ENTRY_BYTES);
        index = Region.allocate(2L * entries * Integer.BYTES);
        chunker = new Chunker(settings.search(), Digest.SHA256);
    }

    @Override
    public void findAndAppend(byte[] block, int length, int thinning, Copies copies) {
        chunker.sample(block, 0, length, thinning, chunks);
        for (int i = 0; i < chunks.count() && !copies.isFull(); i++) {
            // Trying the last hit's successor first joins chunks into long copies, and bridges gaps in the index.
            int entry = (lastHit + 1) % entries;
            if (!holds(entry, i)) {
                entry = index.getInt(indexSlot(i));
            }
            if (holds(entry, i)) {
                int end = i + 1 < chunks.count() ? chunks.offset(i + 1) : length;
                copies.add(chunks.offset(i), end - chunks.offset(i), 0, (int) (field(entry, POSITION) % capacity));
                lastHit = entry;
            }
        }
        for (int i = 0; i < chunks.count(); i++) {
            remember(i);
        }
        written += length;
    }

    @Override
    public void close() {
        ring.close();
        index.close();
    }

    private boolean holds(int entry, int chunk) {
        return field(entry, HIGH) == chunks.hash(chunk)
                && field(entry, LOW) == chunks.lowHash(chunk)
                && written - field(entry, POSITION) <= capacity;
    }

    private void remember(int chunk) {
        long address = (long) nextEntry * ENTRY_BYTES;
        ring.putLong(address + HIGH, chunks.hash(chunk));
        ring.putLong(address + LOW, chunks.lowHash(chunk));
        ring.putLong(address + POSITION, written + chunks.offset(chunk));
        index.putInt(indexSlot(chunk), nextEntry);
        nextEntry = (nextEntry + 1) % entries;
    }

    private long field(int entry, int field) {
        return ring.getLong((long) entry * ENTRY_BYTES + field);
    }

    private long indexSlot(int chunk) {
        return (((chunks.hash(chunk) >>> Integer.SIZE) * 2 * entries) >>> Integer.SIZE) * Integer.BYTES;
    }
}
