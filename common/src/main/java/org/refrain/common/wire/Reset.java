package org.refrain.common.wire;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Failure;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.StorePolicy;

/**
 * Starts the session that its control frame names.
 *
 * @param keep whether both dictionaries carry on from the last session, instead of starting empty
 * @param capabilities a bit for each later extension that this session may use
 * @param policy null if it has a setting unknown to this release
 */
public record Reset(
        long nonce,
        long challenge,
        boolean keep,
        int capabilities,
        @Nullable StorePolicy policy) implements Message {

    static Reset read(Cursor in) {
        return new Reset(in.i64(), in.i64(), in.u8() != 0, in.i32(), readPolicy(in));
    }

    private static @Nullable StorePolicy readPolicy(Cursor in) {
        int classifier = in.u8();
        int minPayload = in.u16();
        int digest = in.u8();
        int admitAfter = in.u8();
        long[] program = new long[in.u8()];
        Arrays.setAll(program, i -> in.i64());
        if (classifier > 1 || digest >= Digest.values().length) {
            return null;
        }
        try {
            return new StorePolicy(
                    classifier == 1, minPayload, Digest.values()[digest], admitAfter, new PacketFilter(program));
        } catch (Failure outOfRange) {
            return null;
        }
    }

    @Override
    public void write(Cursor out) {
        StorePolicy known = Objects.requireNonNull(policy);
        out.putI64(nonce).putI64(challenge).putU8(keep ? 1 : 0).putI32(capabilities);
        out.putU8(known.anyProtocol() ? 1 : 0).putU16(known.minPayload());
        out.putU8(known.digest().ordinal()).putU8(known.admitAfter());
        long[] program = known.exclude().program();
        out.putU8(program.length);
        Arrays.stream(program).forEach(out::putI64);
    }

    @Override
    public Kind kind() {
        return Kind.RESET;
    }

    @Override
    public boolean isForward() {
        return true;
    }
}
