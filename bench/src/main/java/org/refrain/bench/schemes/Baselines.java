package org.refrain.bench.schemes;

import java.util.List;
import org.refrain.common.codec.Codec;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.settings.Digest;

/** The bare work that the schemes' speeds are compared with. */
final class Baselines {
    private Baselines() {}

    /** Hashes each payload, and returns a value that depends on all of them. */
    static long md5(List<Frame> frames) {
        Fingerprint fingerprint = new Fingerprint(Digest.MD5.create());
        Layout layout = new Layout();
        long sum = 0;
        for (Frame frame : frames) {
            if (layout.parse(frame, false)) {
                sum += fingerprint
                        .of(frame.bytes(), layout.payloadStart(), layout.payloadLength())
                        .low();
            }
        }
        return sum;
    }

    /** Compresses each payload alone, and returns the bytes saved. */
    static long deflate(List<Frame> frames, Codec deflate) {
        Layout layout = new Layout();
        byte[] into = new byte[1 << 16];
        long saved = 0;
        for (Frame frame : frames) {
            if (layout.parse(frame, false)) {
                int size = deflate.compress(frame.bytes(), layout.payloadStart(), layout.payloadLength(), into);
                saved += size == Codec.FAILED ? 0 : layout.payloadLength() - size;
            }
        }
        return saved;
    }
}
