package org.refrain.common.wire;

import java.util.List;

/** Tells a cautious compressor which payloads have been stored. */
public record Confirm(List<Integer> names) implements Message {
    @Override
    public void write(Cursor out) {
        Names.write(names, out);
    }

    @Override
    public Kind kind() {
        return Kind.CONFIRM;
    }

    @Override
    public boolean isForward() {
        return false;
    }
}
