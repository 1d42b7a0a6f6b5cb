package org.refrain.decompressor;

import java.util.ArrayList;
import java.util.List;
import org.refrain.common.wire.Confirm;
import org.refrain.common.wire.Names;
import org.refrain.common.wire.Probe;

/**
 * Tells a cautious compressor what was stored. The latest names are kept even while it is not, so that what it sent
 * just before it noticed a loss can be confirmed too.
 */
final class Confirmations {
    private static final int REMEMBERED = 1 << 14;
    /** A batch for this much payload keeps confirmations under half a percent of the traffic. */
    private static final int BATCH_PAYLOAD_BYTES = 48 << 10;
    /** A shorter payload is not worth its confirmation. */
    private static final int MIN_PAYLOAD_BYTES = 96;

    private final DecompressorSession session;
    private final int[] names = new int[REMEMBERED];
    private long stored;
    private long confirmed;
    private int pendingBytes;
    private boolean on;

    Confirmations(DecompressorSession session) {
        this.session = session;
    }

    void onStored(int name, int length, long nowNs) {
        if (length < MIN_PAYLOAD_BYTES) {
            return;
        }
        names[(int) (stored++ % REMEMBERED)] = name;
        if (on) {
            pendingBytes += length;
            if (pendingBytes >= BATCH_PAYLOAD_BYTES) {
                flush(nowNs);
            }
        }
    }

    void onProbe(Probe probe, long nowNs) {
        if (probe.cautious() && !on) {
            confirmed = Math.max(confirmed, stored - Math.min(probe.unverified(), REMEMBERED));
        }
        if (on || probe.cautious()) {
            flush(nowNs);
        }
        on = probe.cautious();
    }

    boolean isOn() {
        return on;
    }

    void clear() {
        on = false;
        confirmed = stored;
    }

    private void flush(long nowNs) {
        pendingBytes = 0;
        while (confirmed < stored) {
            List<Integer> batch = new ArrayList<>();
            while (confirmed < stored && batch.size() < Names.MAX_COUNT) {
                batch.add(names[(int) (confirmed++ % REMEMBERED)]);
            }
            session.send(new Confirm(batch), nowNs);
        }
    }
}
