package org.refrain.compressor.bundle;

import org.refrain.common.bundle.BundleSavings;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.wire.Copies;
import org.refrain.common.wire.Cursor;
import org.refrain.compressor.PayloadCoder;

/** Writes the runs of a bundle's payloads, and gathers the literals between them. */
final class RunWriter {
    /** How far back a name is looked for, to be given by its place. */
    private static final int RECALLED_NAMES = 24;

    private static final int MAX_RUN_BYTES = 11;

    private final byte[] runs = new byte[Bundles.MAX_NAMES * Integer.BYTES];
    private final byte[] literals = new byte[Bundles.MAX_LITERAL_BYTES];
    private final long[] sources = new long[Bundles.MAX_NAMES];
    private final Cursor out = new Cursor();
    private int literalBytes;
    private int sourceCount;
    private long source;
    /** Where the last run would have got to in its source, had it gone on. */
    private int inStepOffset;

    void begin() {
        out.over(runs, 0, runs.length);
        literalBytes = 0;
        sourceCount = 0;
        source = Dictionary.NONE;
        inStepOffset = 0;
    }

    boolean hasRoomFor(int payloadBytes) {
        return literalBytes + payloadBytes <= literals.length && out.remaining() >= Copies.MAX_COUNT * MAX_RUN_BYTES;
    }

    void addLiterals(byte[] bytes, int from, int to) {
        System.arraycopy(bytes, from, literals, literalBytes, to - from);
        literalBytes += to - from;
        inStepOffset += to - from;
    }

    /** Takes the coder's current payload, which has at least one run. */
    void addRuns(byte[] bytes, int start, int end, PayloadCoder coder, BundleSavings savings) {
        Copies copies = coder.copies();
        int runBytesBefore = runBytes();
        int literalsBefore = literalBytes;
        int at = start;
        for (int i = 0; i < copies.count(); i++) {
            int runStart = start + copies.start(i);
            addLiterals(bytes, at, runStart);
            writeRun(coder, i, runStart - at, end - runStart);
            at = runStart + copies.length(i);
        }
        addLiterals(bytes, at, end);
        boolean whole = copies.length(0) == end - start && coder.sourceLength(0) == end - start;
        savings.onRuns(end - start - (literalBytes - literalsBefore), runBytes() - runBytesBefore, whole);
    }

    byte[] runs() {
        return runs;
    }

    int runBytes() {
        return out.position();
    }

    byte[] literals() {
        return literals;
    }

    int literalBytes() {
        return literalBytes;
    }

    /** The positions of the payloads that were named, in order. */
    long[] sources() {
        return sources;
    }

    int sourceCount() {
        return sourceCount;
    }

    private void writeRun(PayloadCoder coder, int run, int gap, int payloadLeft) {
        Copies copies = coder.copies();
        int offset = copies.offset(run);
        int length = copies.length(run);
        int offsetKind = offset == inStepOffset ? Bundles.IN_STEP : offset == 0 ? Bundles.AT_START : Bundles.AT_OFFSET;
        boolean hasLength = length != Math.min(payloadLeft, coder.sourceLength(run) - offset);
        int flags = offsetKind | (gap > 0 ? Bundles.HAS_GAP : 0) | (hasLength ? Bundles.HAS_LENGTH : 0);
        writeSource(
                flags | (run == copies.count() - 1 ? Bundles.LAST_RUN : 0),
                coder.sourcePosition(run),
                copies.name(run));
        if (gap > 0) {
            out.putNumber(gap);
        }
        if (offsetKind == Bundles.AT_OFFSET) {
            out.putNumber(offset);
        }
        if (hasLength) {
            out.putNumber(length);
        }
        inStepOffset = offset + length;
    }

    private void writeSource(int flags, long position, int name) {
        if (position == source) {
            out.putU8(flags | Bundles.SAME_SOURCE);
            return;
        }
        source = position;
        for (int back = 0; back < Math.min(sourceCount, RECALLED_NAMES); back++) {
            if (sources[sourceCount - 1 - back] == position) {
                out.putU8(flags | Bundles.EARLIER_SOURCE).putU8(back);
                return;
            }
        }
        sources[sourceCount++] = position;
        out.putU8(flags | Bundles.NEW_SOURCE).putI32(name);
    }
}
