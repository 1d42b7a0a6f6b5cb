package org.refrain.common.bundle;

import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Layout;
import org.refrain.common.header.Records;

/**
 * The layout and limits of a bundle of frames.
 *
 * <pre>
 * | lead byte | count, 1, if above 7 | predecessors | header records | runs | literals' coding | literals | check, 4 |
 * lead byte: | predecessors, 3 bits | coding, 2 bits | count, 3 bits |
 * </pre>
 */
public final class Bundles {
    /** The bit of a handshake's capabilities that offers, and then agrees on, protocol 2. */
    public static final int CAPABILITY = 1;

    /** The bit with which bundles name their payloads by a quick hash in place of MD5. */
    public static final int QUICK_NAMES = 2;

    public static final int MAX_FRAMES = Records.MAX_PER_BUNDLE;
    public static final int MAX_FRAME_BYTES = Dictionary.MAX_PAYLOAD_BYTES;
    public static final int MAX_TOTAL_BYTES = 256 << 10;
    public static final int MAX_LITERAL_BYTES = Dictionary.MAX_PAYLOAD_BYTES;
    public static final int MAX_NAMES = 4096;
    public static final int CHECK_BYTES = 4;
    /** How far apart the numbers of unsettled bundles may be. */
    public static final int WINDOW = 1 << 14;

    public static final int PREDECESSORS_SHIFT = 5;
    public static final int CODING_SHIFT = 3;
    public static final int CODING_MASK = 3;
    public static final int COUNT_MASK = 7;

    /** The literals are as they were. */
    public static final int RAW = 0;
    /** A byte names their codec and model. */
    public static final int PACKED = 1;
    /** The same, and then the stored payloads that are zstd's history. */
    public static final int SYNC = 2;
    /** No frames: one box tells the other something. The count's bits give its kind. */
    public static final int NOTE = 3;

    public static final int MODEL_SHIFT = 2;
    /** The most payloads in each of the two lists of a history. */
    public static final int MAX_HISTORY = 15;

    // The four bits that each header record carries.
    /** An earlier frame of its flow is in one of the bundle's predecessors. */
    public static final int FOLLOWS = 1;
    /** A later frame of its flow makes it useless: a call's packet, or a bare TCP acknowledgement. */
    public static final int DISPOSABLE = 2;

    public static final int HAS_RUNS = 4;
    public static final int STORE = 8;

    // The byte that starts a run. Fields follow in this order: source, gap, offset, length.
    public static final int SOURCE_MASK = 0x03;
    public static final int SAME_SOURCE = 0x00;
    /** Four bytes of name. */
    public static final int NEW_SOURCE = 0x01;
    /** One byte: how many names back in this bundle. */
    public static final int EARLIER_SOURCE = 0x02;

    public static final int OFFSET_MASK = 0x0C;
    public static final int AT_START = 0x00;
    /** As far past the last run's end as there were literals since. */
    public static final int IN_STEP = 0x04;

    public static final int AT_OFFSET = 0x08;
    public static final int HAS_GAP = 0x10;
    /** Without it, the run ends with its source or with its payload, whichever is first. */
    public static final int HAS_LENGTH = 0x20;

    public static final int LAST_RUN = 0x40;

    private static final int FLOW_BITS = 13;
    /** Flows that share a slot are kept in order as one, at both ends. */
    public static final int FLOW_SLOTS = 1 << FLOW_BITS;

    private Bundles() {}

    public static int coding(byte lead) {
        return lead >> CODING_SHIFT & CODING_MASK;
    }

    /** How many numbers follow a run's source. */
    public static int numbersInRun(int flags) {
        return Integer.bitCount(flags & (HAS_GAP | AT_OFFSET | HAS_LENGTH));
    }

    public static int flowSlot(Layout layout) {
        return (layout.flowHash() * 0x9E37_79B9) >>> (Integer.SIZE - FLOW_BITS);
    }
}
