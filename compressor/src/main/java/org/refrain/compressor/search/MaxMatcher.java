package org.refrain.compressor.search;

import org.refrain.common.dictionary.Region;
import org.refrain.common.wire.Copies;

/** EndRE's Max-Match: each sampled window that was seen before is grown as far as it goes in both directions. */
public final class MaxMatcher implements Matcher {
    private final History history;
    private final Region region;
    private final SampleIndex index;
    private final int minLength;

    private byte[] bytes = new byte[0];
    private int start;
    private int length;

    /** Runs shorter than {@code minLength} are left out, as cheaper to send than to refer to. */
    public MaxMatcher(History history, SampleIndex index, int minLength) {
        this.history = history;
        this.index = index;
        this.minLength = minLength;
        region = history.region();
    }

    @Override
    public long match(byte[] block, int blockStart, int blockLength, Samples samples, long lead, Copies copies) {
        bytes = block;
        start = blockStart;
        length = blockLength;
        copies.clear();
        if (lead != NO_LEAD) {
            carryOn((int) (lead >>> Integer.SIZE), (int) lead, copies);
        }
        index.probe(samples);
        for (int i = 0; i < samples.count && copies.end() < length && !copies.isFull(); i++) {
            // A window that starts just inside the last run may still reach well beyond it.
            if (samples.offsets[i] + minLength / 2 > copies.end() && SampleIndex.isLead(samples, i)) {
                long slot = samples.slots[i];
                grow(samples.offsets[i], SampleIndex.name(slot), SampleIndex.offset(slot), copies);
            }
        }
        int last = copies.count() - 1;
        return last < 0 || copies.end() < length
                ? NO_LEAD
                : Matcher.leadAt(copies.name(last), copies.offset(last) + copies.length(last));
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
            copies.cutAt(from, minLength / 2);
            copies.add(from, to - from, name, offset - before);
            if (after == left) {
                carryOn(name, offset + after, copies);
            }
        }
    }

    /** Follows the history on from a place, across the ends of its blocks, for as long as it agrees. */
    private void carryOn(int firstName, int firstOffset, Copies copies) {
        int name = firstName;
        int offset = firstOffset;
        long source = history.find(name);
        while (source != History.NONE && copies.end() < length && !copies.isFull()) {
            int at = copies.end();
            int left = history.length(source) - offset;
            if (left > 0) {
                int agreed = region.commonPrefix(source + offset, bytes, start + at, Math.min(left, length - at));
                if (agreed < minLength / 2 && agreed < left) {
                    return;
                }
                copies.add(at, agreed, name, offset);
                if (agreed < left) {
                    return;
                }
            } else if (offset == 0) {
                return;
            }
            name = history.successor(source);
            offset = 0;
            source = history.find(name);
        }
    }
}
