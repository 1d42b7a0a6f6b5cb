package org.refrain.common;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.settings.Digest;

/** Two payloads with one name, either of which gives a frame the same check. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Twins(byte[] victim, byte[] decoy) {
    private static final int BYTES = 600;

    public static final Twins FOUND = find();

    /** A birthday search on the name, among payloads that all have one CRC. It takes about 80,000 tries. */
    private static Twins find() {
        Fingerprint fingerprint = new Fingerprint(Digest.MD5.create());
        Map<Integer, Integer> seedsByName = new HashMap<>();
        for (int seed = 0; ; seed++) {
            Integer earlier =
                    seedsByName.put(fingerprint.of(candidate(seed), 0, BYTES).name(), seed);
            if (earlier != null) {
                return new Twins(candidate(earlier), candidate(seed));
            }
        }
    }

    /** Bytes that end in their own CRC all leave the same remainder, and by linearity do so after any headers. */
    private static byte[] candidate(int seed) {
        byte[] bytes = TestText.random(seed, BYTES);
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, BYTES - Integer.BYTES);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(BYTES - Integer.BYTES, (int) crc.getValue());
        return bytes;
    }
}
