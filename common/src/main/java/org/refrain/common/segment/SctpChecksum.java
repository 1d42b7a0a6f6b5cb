package org.refrain.common.segment;

import java.util.zip.CRC32C;

/** SCTP's CRC, which a sender that offloads it leaves at zero. */
public final class SctpChecksum {
    public static final int FIELD_OFFSET = 8;

    private final CRC32C crc = new CRC32C();

    public static boolean isBlank(byte[] bytes, int sctp, int end) {
        int field = sctp + FIELD_OFFSET;
        return field + Integer.BYTES <= end && Words.get(bytes, field) == 0 && Words.get(bytes, field + 2) == 0;
    }

    /** The field must be blank. */
    public void fill(byte[] bytes, int sctp, int end) {
        crc.reset();
        crc.update(bytes, sctp, end - sctp);
        int reversed = Integer.reverseBytes((int) crc.getValue());
        Words.put(bytes, sctp + FIELD_OFFSET, reversed >>> 16);
        Words.put(bytes, sctp + FIELD_OFFSET + 2, reversed);
    }
}
