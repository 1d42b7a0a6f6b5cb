package org.refrain.common.wire;

/** Ends a session, so that the peer passes frames unchanged at once instead of after a silence. */
public record Goodbye(boolean isForward) implements Message {
    @Override
    public void write(Cursor out) {
        out.putU8(isForward ? 1 : 0);
    }

    @Override
    public Kind kind() {
        return Kind.GOODBYE;
    }
}
