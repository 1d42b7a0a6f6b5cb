package org.refrain.bench.sim;

import java.security.MessageDigest;
import java.util.zip.CRC32;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Bytes;

/** A digest with only twelve bits that vary, so that payloads collide all the time. */
final class WeakDigest extends MessageDigest {
    private final CRC32 crc = new CRC32();

    WeakDigest() {
        super("weak");
    }

    @Override
    protected int engineGetDigestLength() {
        return Fingerprint.BYTES;
    }

    @Override
    protected void engineUpdate(byte input) {
        crc.update(input);
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
        crc.update(input, offset, length);
    }

    @Override
    protected byte[] engineDigest() {
        byte[] digest = new byte[Fingerprint.BYTES];
        Bytes.put16(digest, 0, (int) crc.getValue() << 4);
        crc.reset();
        return digest;
    }

    @Override
    protected void engineReset() {
        crc.reset();
    }
}
