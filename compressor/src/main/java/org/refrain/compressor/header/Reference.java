package org.refrain.compressor.header;

import org.jspecify.annotations.Nullable;
import org.refrain.common.header.BitWriter;
import org.refrain.common.header.Header;
import org.refrain.common.header.Records;

/** A header that the far end will have when it reads a record: the template, an earlier record or a base. Reused. */
final class Reference {
    private final Header template = Header.template();
    private Header header = template;
    private Context.@Nullable Slot slot;
    private int distance;

    void toTemplate() {
        toRecord(template, 0);
    }

    /** To the record that is {@code recordsBack} before the one being written. */
    void toRecord(Header record, int recordsBack) {
        header = record;
        slot = null;
        distance = recordsBack;
    }

    void toBase(Context.Slot base) {
        header = base.header;
        slot = base;
    }

    Header header() {
        return header;
    }

    /** Null unless this is a base. */
    Context.@Nullable Slot slot() {
        return slot;
    }

    void write(BitWriter out) {
        if (slot != null) {
            out.write(slot.number, 1 + Records.SLOT_BITS);
        } else if (distance == 0) {
            out.write(0b111, 3);
        } else if (distance == 1) {
            out.write(0b10, 2);
        } else {
            out.write(0b110, 3);
            Records.DISTANCE.write(out, distance - 2);
        }
    }
}
