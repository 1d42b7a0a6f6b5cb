package org.refrain.node;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.refrain.common.link.Moment;
import org.refrain.node.Claims.Claim;

/** Claims as a note carries them. Late ones say how late, so that the peer does not take them for forgeries. */
final class ClaimNote {
    private static final int ADDRESS_BYTES = 6;
    private static final int MAX_AGE_SECONDS = 0xFFFF;

    private ClaimNote() {}

    static Notes.Kind kindFor(List<Claim> claims, long nowNs) {
        return claims.stream().allMatch(claim -> ageSeconds(claim, nowNs) == 0)
                ? Notes.Kind.CLAIMS
                : Notes.Kind.LATE_CLAIMS;
    }

    static byte[] write(Notes.Kind kind, List<Claim> claims, long nowNs) {
        ByteBuffer out = ByteBuffer.allocate(claims.size() * claimBytes(kind));
        for (Claim claim : claims) {
            out.putShort((short) (claim.address() >>> Integer.SIZE)).putInt((int) claim.address());
            if (kind == Notes.Kind.LATE_CLAIMS) {
                out.putShort((short) ageSeconds(claim, nowNs));
            }
        }
        return out.array();
    }

    static void read(Notes.Kind kind, byte[] content, long nowNs, Consumer<Claim> claims) {
        for (ByteBuffer in = ByteBuffer.wrap(content); in.remaining() >= claimBytes(kind); ) {
            long address = (long) in.getChar() << Integer.SIZE | Integer.toUnsignedLong(in.getInt());
            long ageSeconds = kind == Notes.Kind.LATE_CLAIMS ? in.getChar() : 0;
            claims.accept(new Claim(address, nowNs - ageSeconds * Moment.SECOND));
        }
    }

    private static int claimBytes(Notes.Kind kind) {
        return ADDRESS_BYTES + (kind == Notes.Kind.LATE_CLAIMS ? Short.BYTES : 0);
    }

    private static long ageSeconds(Claim claim, long nowNs) {
        return Math.min(MAX_AGE_SECONDS, (nowNs - claim.spokeNs()) / Moment.SECOND);
    }
}
