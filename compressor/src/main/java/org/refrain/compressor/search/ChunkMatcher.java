package org.refrain.compressor.search;

import org.refrain.common.wire.Copies;

/** Chunk-Match: whole chunks from a {@link Chunker}, looked up by hash and never grown. */
public final class ChunkMatcher implements Matcher {
    private static final int MIN_LENGTH = 16;

    private final History history;
    private final SampleIndex index;

    public ChunkMatcher(History history, SampleIndex index) {
        this.history = history;
        this.index = index;
    }

    @Override
    public long match(byte[] bytes, int start, int length, Samples chunks, long continuation, Copies copies) {
        copies.clear();
        index.probe(chunks);
        for (int i = 0; i < chunks.count && !copies.isFull(); i++) {
            int from = chunks.offsets[i];
            int size = (i + 1 < chunks.count ? chunks.offsets[i + 1] : length) - from;
            if (size < MIN_LENGTH || !SampleIndex.isCandidate(chunks, i)) {
                continue;
            }
            int name = SampleIndex.name(chunks.slots[i]);
            int offset = SampleIndex.offset(chunks.slots[i]);
            long source = history.find(name);
            if (source != History.NONE
                    && offset + size <= history.length(source)
                    && history.region().commonPrefix(source + offset, bytes, start + from, size) == size) {
                copies.add(from, size, name, offset);
            }
        }
        return NO_LEAD;
    }
}
