package org.refrain.compressor.search;

import org.refrain.common.dictionary.Region;
import org.refrain.common.wire.Copies;

/**
 * EndRE's Max-Match: each sampled window that was seen before is grown as far as it goes in both directions. From
 * there the history is followed in step, past small edits and into the blocks that came next, without any samples.
 */
public final class MaxMatcher implements Matcher {
    /** Following ends after this many bytes without a run. */
    private static final int MAX_EDIT_BYTES = 64;

    private static final int EDIT_STEP_BYTES = 4;

    private final History history;
    private final Region region;
    private final SampleIndex index;
    private final int minLength;
    /** A run that follows in step needs no name, so a shorter one pays. */
    private final int minLengthInStep;

    private byte[] bytes = new byte[0];
    private int start;
    private int length;
    private long nextContinuation;

    /** Runs shorter than {@code minLength} are left out, as cheaper to send than to refer to. */
    public MaxMatcher(History history, SampleIndex index, int minLength) {
        this.history = history;
        this.index = index;
        this.minLength = minLength;
        minLengthInStep = minLength / 3;
        region = history.region();
    }

    @Override
    public long match(
            byte[] block, int blockStart, int blockLength, Samples samples, long continuation, Copies copies) {
        bytes = block;
        start = blockStart;
        length = blockLength;
        nextContinuation = NO_LEAD;
        copies.clear();
        if (continuation != NO_LEAD) {
            int name = (int) (continuation >>> Integer.SIZE);
            follow(name, history.find(name), (int) continuation, copies);
        }
        if (copies.end() < length) {
            index.probe(samples);
        }
        for (int i = 0; i < samples.count && copies.end() < length && !copies.isFull(); i++) {
            // A window that starts just inside the last run may still reach well beyond it.
            if (samples.offsets[i] + minLength / 2 > copies.end() && SampleIndex.isCandidate(samples, i)) {
                long slot = samples.slots[i];
                grow(samples.offsets[i], SampleIndex.name(slot), SampleIndex.offset(slot), copies);
            }
        }
        return nextContinuation;
    }

    private void grow(int at, int name, int offset, Copies copies) {
        long source = history.find(name);
        if (source == History.NONE || offset >= history.length(source)) {
            return;
        }
        int left = history.length(source) - offset;
        int after = region.commonPrefix(source + offset, bytes, start + at, Math.min(left, length - at));
        int before = region.commonSuffix(source + offset, bytes, start + at, Math.min(offset, at));
        int from = at - before;
        int to = at + after;
        boolean replacesLast = copies.count() > 0 && from <= copies.start(copies.count() - 1);
        int gained = to - Math.max(from, copies.end());
        if (gained >= minLength || (replacesLast && gained > 0)) {
            copies.cutAt(from, minLengthInStep);
            copies.add(from, to - from, name, offset - before);
            follow(name, source, offset + after, copies);
        }
    }

    /** Compares on from the end of the last run, which lines up with {@code firstOffset} in the given block. */
    private void follow(int firstName, long firstSource, int firstOffset, Copies copies) {
        int name = firstName;
        long source = firstSource;
        // The offset in the source, less the offset in the block.
        int shift = firstOffset - copies.end();
        int at = copies.end();
        while (source != History.NONE && at < length && at - copies.end() <= MAX_EDIT_BYTES && !copies.isFull()) {
            int sourceLength = history.length(source);
            if (at + shift < sourceLength) {
                at = takeRunAt(at, shift, name, source, copies);
            } else {
                shift -= sourceLength;
                name = history.successor(source);
                source = sourceLength == 0 ? History.NONE : history.find(name);
            }
        }
        nextContinuation = at < length ? NO_LEAD : Matcher.leadAt(name, length + shift);
    }

    /** Adds the run through {@code at} if it pays, and returns where to look next. */
    private int takeRunAt(int at, int shift, int name, long source, Copies copies) {
        int offset = at + shift;
        int left = history.length(source) - offset;
        int after = region.commonPrefix(source + offset, bytes, start + at, Math.min(left, length - at));
        if (after == 0) {
            return at + EDIT_STEP_BYTES;
        }
        int before = region.commonSuffix(source + offset, bytes, start + at, Math.min(offset, at - copies.end()));
        boolean named = copies.count() > 0 && copies.name(copies.count() - 1) == name;
        if (before + after >= (named ? minLengthInStep : minLength / 2)) {
            copies.add(at - before, before + after, name, offset - before);
        }
        return at + after;
    }
}
