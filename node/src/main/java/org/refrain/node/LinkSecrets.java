package org.refrain.node;

import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.check.Hmac;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.SharedKey;
import org.refrain.link.wire.Seal;

/** What both ends derive for a link from its sessions, and from the key if there is one. Each direction has its own. */
public final class LinkSecrets {
    private static final long LOCAL_UNICAST = 0x02_00_00_00_00_00L;
    private static final long ADDRESS_MASK = 0xFC_FF_FF_FF_FF_FFL;

    /** What a secret is for. Its place is its label. */
    private enum Use {
        SEAL,
        CHECK,
        ADDRESS
    }

    private final Hmac hmac;
    private final boolean keyed;
    private final byte[] input = new byte[1 + 4 * Long.BYTES];

    /** {@code own} is the session in which this direction's sender compresses, and {@code other} the one back. */
    public LinkSecrets(@Nullable SharedKey key, @Nullable Agreement own, @Nullable Agreement other) {
        hmac = new Hmac(key == null ? new byte[0] : key.secret());
        keyed = key != null;
        put(own, 1);
        put(other, 1 + 2 * Long.BYTES);
    }

    public Seal seal() {
        return new Seal(derive(Use.SEAL), keyed);
    }

    byte[] checkSecret() {
        return derive(Use.CHECK);
    }

    /** The sender's address. No host knows it, so none can draw the link's datagrams away in a switch. */
    public long address() {
        return (Bytes.i64(derive(Use.ADDRESS), 0) >>> 16 & ADDRESS_MASK) | LOCAL_UNICAST;
    }

    private byte[] derive(Use use) {
        input[0] = (byte) use.ordinal();
        return hmac.begin().add(input, 0, input.length).finish().clone();
    }

    private void put(@Nullable Agreement agreement, int at) {
        if (agreement != null) {
            Bytes.put64(input, at, agreement.session());
            Bytes.put64(input, at + Long.BYTES, agreement.challenge());
        }
    }
}
