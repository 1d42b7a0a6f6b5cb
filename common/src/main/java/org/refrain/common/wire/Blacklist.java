package org.refrain.common.wire;

/** Reports that two different payloads have had the fingerprint that begins with this name. */
public record Blacklist(int name) implements Message {
    @Override
    public void write(Cursor out) {
        out.putI32(name);
    }

    @Override
    public Kind kind() {
        return Kind.BLACKLIST;
    }

    @Override
    public boolean isForward() {
        return false;
    }
}
