package org.refrain.link.wire;

import org.refrain.common.wire.Cursor;

/** What a datagram may carry after its acknowledgement. */
public sealed interface Body permits Segment, Repair {
    int wireLength();

    void write(Cursor out);
}
