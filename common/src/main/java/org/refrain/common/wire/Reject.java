package org.refrain.common.wire;

import java.util.List;

/** Asks for payloads that an encoded frame needs and the decompressor lacks. */
public record Reject(List<Integer> names) implements Message {
    @Override
    public void write(Cursor out) {
        Names.write(names, out);
    }

    @Override
    public Kind kind() {
        return Kind.REJECT;
    }

    @Override
    public boolean isForward() {
        return false;
    }
}
