package org.refrain.common.wire;

/**
 * The compressor's greeting and keepalive. The answer is a {@link Status} that echoes the nonce.
 *
 * @param storing whether the payloads that follow enter the dictionary
 * @param cautious whether the compressor wants each stored payload confirmed
 * @param unverified how many of the latest payloads need confirming when caution begins
 */
public record Probe(long nonce, long capacity, int roundTripMicros, boolean storing, boolean cautious, int unverified)
        implements Message {

    static Probe read(Cursor in) {
        long nonce = in.i64();
        long capacity = in.i64();
        int roundTripMicros = in.i32();
        int flags = in.u8();
        return new Probe(nonce, capacity, roundTripMicros, (flags & 1) != 0, (flags & 2) != 0, in.u16());
    }

    @Override
    public void write(Cursor out) {
        out.putI64(nonce).putI64(capacity).putI32(roundTripMicros);
        out.putU8((storing ? 1 : 0) | (cautious ? 2 : 0)).putU16(Math.min(unverified, 0xFFFF));
    }

    @Override
    public Kind kind() {
        return Kind.PROBE;
    }

    @Override
    public boolean isForward() {
        return true;
    }
}
