package org.refrain.node;

import org.refrain.common.bundle.Bundles;
import org.refrain.compressor.bundle.BundleEncoder;
import org.refrain.compressor.bundle.FrameTraits;
import org.refrain.link.LinkSender;
import org.refrain.link.Reliability;

/** Fills bundles from the frames that come one after another, and hands each to the link. It never waits for a frame. */
final class Bundler {
    /** A frame's share of what a full datagram costs beside its bundles. */
    private static final int FRAME_OVERHEAD_BYTES = 4;

    private final BundleEncoder encoder;
    private final LinkSender sender;
    private final boolean repair;
    /** The lane of each unsettled bundle. */
    private final short[] lanes = new short[Bundles.WINDOW];

    private boolean open;
    private int lane;
    private boolean timely;
    private Reliability reliability = Reliability.NONE;
    private int estimatedBytes;

    Bundler(BundleEncoder encoder, LinkSender sender, boolean repair) {
        this.encoder = encoder;
        this.sender = sender;
        this.repair = repair;
    }

    boolean isOpen() {
        return open;
    }

    /** Returns the bytes of the line that the frame is likely to take. */
    int add(FrameTraits traits, int frameLane, boolean backlog, long nowNs) {
        // Classes share a bundle until there is loss, which they want repaired in different ways.
        boolean lossy = sender.isLossy(nowNs);
        boolean apart = repair && lossy && traits.isTimely();
        if (open && (frameLane != lane || apart != timely || !encoder.hasRoomFor(traits.frame()))) {
            close(backlog, nowNs);
        }
        if (!open) {
            begin(frameLane, apart, repair ? !apart : !lossy, nowNs);
        }
        encoder.add(traits, repair && (!traits.isTimely() || sender.repairsInTime()));
        if (repair && reliabilityOf(traits).compareTo(reliability) > 0) {
            reliability = reliabilityOf(traits);
        }
        int cost = encoder.estimatedBytes() - estimatedBytes;
        estimatedBytes += cost;
        // The next frame is taken to cost what this one did, so that full frames get a datagram each.
        if (estimatedBytes + cost > sender.datagramRoomBytes(lane)) {
            close(backlog, nowNs);
        }
        return cost + FRAME_OVERHEAD_BYTES;
    }

    void close(boolean backlog, long nowNs) {
        if (open) {
            open = false;
            int length = encoder.finish(nowNs);
            sender.send(encoder.bytes(), length, reliability, backlog, nowNs);
        }
    }

    int laneOf(long bundle) {
        return lanes[(int) bundle & (Bundles.WINDOW - 1)];
    }

    private static Reliability reliabilityOf(FrameTraits traits) {
        if (traits.isTimely()) {
            return Reliability.TIMELY;
        }
        return traits.isBareAck() ? Reliability.UNHURRIED : Reliability.FULL;
    }

    private void begin(int frameLane, boolean apart, boolean trustInFlight, long nowNs) {
        open = true;
        lane = frameLane;
        timely = apart;
        reliability = Reliability.NONE;
        estimatedBytes = 0;
        long bundle = sender.begin(lane, timely, nowNs);
        lanes[(int) bundle & (Bundles.WINDOW - 1)] = (short) lane;
        encoder.begin(bundle, trustInFlight);
    }
}
