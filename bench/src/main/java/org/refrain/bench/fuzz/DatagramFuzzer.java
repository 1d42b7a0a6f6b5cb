package org.refrain.bench.fuzz;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Cursor;
import org.refrain.link.Carrier;
import org.refrain.link.DeliveryListener;
import org.refrain.link.Link;
import org.refrain.link.LinkParts;
import org.refrain.link.Reliability;
import org.refrain.link.rate.WanRate;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Seal;

/**
 * No rightly sealed datagrams make a link throw, spin, overfill a datagram, or hand on or settle a bundle twice. The input
 * is pieces: a byte of flags, a byte of length, and that many bytes of a datagram without its seal.
 */
public final class DatagramFuzzer implements Carrier, DeliveryListener {
    /** The low bits of the flags: the pause after the piece is two to this power, in units of 0.1 ms. */
    private static final int PAUSE_MASK = 0x0F;
    /** The next bits: how many hundred bytes of bundle the link itself sends first, for acknowledgements to refer to. */
    private static final int SEND_SHIFT = 4;

    private static final int MAX_DATAGRAM_BYTES = 600;
    private static final int MAX_TICKS = 10_000;
    private static final byte[] SECRET = new byte[32];
    private static final byte[] BUNDLE = new byte[1500];

    private final Seal seal = new Seal(SECRET, false);
    private final Set<Long> handedOn = new HashSet<>();
    private final Set<Long> unsettled = new HashSet<>();
    private final Link link;
    private long largest = Numbers.NONE;
    private long lineBytes;
    private long nowNs;

    private DatagramFuzzer() {
        LinkParts parts = new LinkParts(this, seal, seal, new WanRate(WanRate.AUTO), new Counters(), new Counters());
        link = new Link(
                parts,
                (bundle, bytes, from, to, repaired, atNs) -> require(handedOn.add(bundle), "a bundle came twice"),
                this,
                Moment.MILLISECOND,
                nowNs);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        DatagramFuzzer peer = new DatagramFuzzer();
        for (Cursor in = new Cursor().over(input, 0, input.length); in.remaining() >= 2; ) {
            int flags = in.u8();
            int length = in.u8();
            peer.sendBundle(100 * (flags >> SEND_SHIFT));
            peer.receive(in.bytes(Math.min(length, in.remaining())));
            peer.run(100_000L << (flags & PAUSE_MASK));
        }
    }

    @Override
    public int send(byte[] datagram, int length, int lane) {
        require(length <= MAX_DATAGRAM_BYTES, "a datagram is too long");
        lineBytes += length;
        return length;
    }

    @Override
    public long lineBytes() {
        return lineBytes;
    }

    @Override
    public int minDatagramBytes() {
        return 46;
    }

    @Override
    public int maxDatagramBytes() {
        return MAX_DATAGRAM_BYTES;
    }

    @Override
    public int laneBytes(int lane) {
        return 0;
    }

    @Override
    public void onDelivered(long bundle) {
        require(unsettled.remove(bundle), "a bundle was settled twice");
    }

    @Override
    public void onGivenUp(long bundle) {
        onDelivered(bundle);
    }

    private void sendBundle(int length) {
        if (length > 0 && link.sender().hasRoom()) {
            unsettled.add(link.sender().begin(CONTROL_LANE, false, nowNs));
            link.sender().send(BUNDLE, length, Reliability.FULL, false, nowNs);
            link.sender().flush(nowNs);
        }
    }

    private void receive(byte[] unsealed) {
        byte[] datagram = Arrays.copyOf(unsealed, Math.max(Datagram.HEADER_BYTES, unsealed.length) + seal.length());
        long number = Numbers.expand(Datagram.lowNumber(datagram, 0), largest);
        int length = seal.append(datagram, unsealed.length, number);
        if (link.onDatagram(datagram, 0, length, length, nowNs, nowNs) == Link.Verdict.TAKEN) {
            largest = Math.max(largest, number);
        }
    }

    private void run(long durationNs) {
        long endNs = nowNs + durationNs;
        for (int ticks = 0; nowNs < endNs; ticks++) {
            require(ticks < MAX_TICKS, "the link spins");
            boolean repairing = link.sender().hasRepairs();
            if (repairing) {
                link.sender().sendRepair(nowNs);
            }
            long nextNs = link.onTick(nowNs);
            nowNs = repairing ? nowNs : Math.max(nowNs, Math.min(endNs, nextNs));
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
