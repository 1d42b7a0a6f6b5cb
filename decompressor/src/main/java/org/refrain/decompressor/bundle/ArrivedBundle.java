package org.refrain.decompressor.bundle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.bundle.Predecessors;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.wire.Cursor;
import org.refrain.decompressor.header.HeaderDecoder;
import org.refrain.decompressor.header.RecordedHeader;

/** A bundle whose header records have been read. They must be at once, while its payloads may have to wait. */
final class ArrivedBundle {
    /** What its frames keep of it while they wait. */
    record Order(long bundle, Predecessors predecessors, boolean repaired) {}

    long number;
    boolean repaired;
    int coding;
    int count;
    int wholeBytes;
    Predecessors predecessors = new Predecessors();
    final List<RecordedHeader> headers = new ArrayList<>();
    final int[] recordBytes = new int[Bundles.MAX_FRAMES];

    /** The runs, the literals and the check. */
    byte[] body = new byte[0];

    int bodyStart;
    int bodyEnd;

    private final Cursor in = new Cursor();
    private @Nullable Order order;

    /** Returns whether the bundle is well formed as far as its records go. */
    boolean read(long bundle, byte[] bytes, int from, int to, HeaderDecoder decoder) {
        int lead = in.over(bytes, from, to - Bundles.CHECK_BYTES).u8();
        number = bundle;
        order = null;
        wholeBytes = to - from;
        coding = Bundles.coding((byte) lead);
        count = (lead & Bundles.COUNT_MASK) == 0 ? in.u8() : lead & Bundles.COUNT_MASK;
        predecessors.read(bundle, lead >> Bundles.PREDECESSORS_SHIFT, in);
        body = bytes;
        bodyStart = in.position();
        bodyEnd = to;
        return !in.isOverrun() && count > 0 && readRecords(decoder);
    }

    Order order() {
        if (order == null) {
            order = new Order(number, predecessors.copy(), repaired);
        }
        return order;
    }

    /** Returns a bundle that owns all that this one holds. */
    ArrivedBundle detach() {
        ArrivedBundle kept = new ArrivedBundle();
        kept.number = number;
        kept.repaired = repaired;
        kept.coding = coding;
        kept.count = count;
        kept.wholeBytes = wholeBytes;
        kept.predecessors = predecessors.copy();
        kept.headers.addAll(headers.subList(0, count));
        headers.subList(0, count).clear();
        System.arraycopy(recordBytes, 0, kept.recordBytes, 0, count);
        kept.body = Arrays.copyOfRange(body, bodyStart, bodyEnd);
        kept.bodyEnd = kept.body.length;
        return kept;
    }

    private boolean readRecords(HeaderDecoder decoder) {
        decoder.begin(number);
        int totalBytes = 0;
        for (int i = 0; i < count; i++) {
            if (i == headers.size()) {
                headers.add(new RecordedHeader());
            }
            int end = decoder.decode(body, bodyStart, bodyEnd - Bundles.CHECK_BYTES, headers.get(i));
            if (end == HeaderDecoder.MALFORMED) {
                return false;
            }
            int length = headers.get(i).frameLength();
            if (length < Ethernet.HEADER_BYTES || length > Bundles.MAX_FRAME_BYTES) {
                return false;
            }
            totalBytes += length;
            recordBytes[i] = end - bodyStart;
            bodyStart = end;
        }
        return totalBytes <= Bundles.MAX_TOTAL_BYTES;
    }
}
