package org.refrain.common.wire;

/**
 * The decompressor's answer to a {@link Probe} or a {@link Reset}. Sent unasked, with no echo, it invites a probe.
 *
 * @param challenge what the next reset must quote, so that an old one does nothing
 * @param identity of the dictionary, which may be kept if the compressor's has the same
 * @param payloads how many have arrived in this session; a shortfall reveals loss
 * @param modelPieces a bit for each piece held of the model numbered {@code modelSerial}
 * @param capabilities a bit for each later extension that the decompressor understands
 * @param refused whether the reset that this answers had a setting unknown here
 */
public record Status(
        long echo,
        long challenge,
        long capacity,
        long identity,
        int payloads,
        int modelSerial,
        long modelPieces,
        int capabilities,
        boolean refused)
        implements Message {
    public static final long UNASKED = 0;

    static Status read(Cursor in) {
        return new Status(in.i64(), in.i64(), in.i64(), in.i64(), in.i32(), in.u16(), in.i64(), in.i32(), in.u8() != 0);
    }

    @Override
    public void write(Cursor out) {
        out.putI64(echo).putI64(challenge).putI64(capacity).putI64(identity).putI32(payloads);
        out.putU16(modelSerial).putI64(modelPieces).putI32(capabilities).putU8(refused ? 1 : 0);
    }

    @Override
    public Kind kind() {
        return Kind.STATUS;
    }

    @Override
    public boolean isForward() {
        return false;
    }
}
