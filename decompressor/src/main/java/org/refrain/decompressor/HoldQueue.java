package org.refrain.decompressor;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.common.flow.FlowParser;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.Layout;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** The way out to the LAN. It keeps each flow in order: a frame waits while an earlier one of its flow does. */
final class HoldQueue {
    static final int MAX_FRAMES = 8192;
    static final int USUAL_BYTES = 12 << 20;

    private static final Frame NOTHING = new Frame(0);

    private final DecompressorSession session;
    private final FrameSink lan;
    private final Counters counters;
    private final int maxBytes;
    private final Layout layout = new Layout();
    private final FlowParser parser = new FlowParser();
    private final Map<Integer, Deque<HeldFrame>> flows = new HashMap<>();
    private int frames;
    private int bytes;
    private long serials;

    HoldQueue(DecompressorSession session, FrameSink lan, Counters counters, int maxBytes) {
        this.maxBytes = maxBytes;
        this.session = session;
        this.lan = lan;
        this.counters = counters;
    }

    void deliver(Frame frame) {
        if (frames == 0 || !flows.containsKey(flowOf(frame))) {
            emit(frame);
        } else {
            add(frame, flowOf(frame), false);
        }
    }

    /** Keeps a place in its flow for an encoded frame. Returns null if there is no room. */
    @Nullable
    HeldFrame reserve(Frame encoded, Frame headers) {
        return add(encoded, parser.parseHeaders(headers, headers.length()).flowHash(), true);
    }

    /** Puts the original in a waiting frame's place, and releases all that this unblocks. */
    void fill(HeldFrame held, Frame original) {
        bytes -= held.frame().length();
        boolean fits = bytes + original.length() <= maxBytes || isFirst(held);
        if (!fits) {
            counters.increment(Counter.DROP_HOLD_FULL);
        }
        held.settle(fits ? original : NOTHING);
        bytes += held.frame().length();
        release(held.flow);
    }

    void giveUp(HeldFrame held) {
        counters.increment(Counter.DROP_UNRECOVERED);
        fill(held, NOTHING);
    }

    int size() {
        return frames;
    }

    private @Nullable HeldFrame add(Frame frame, int flow, boolean waiting) {
        if (frames == MAX_FRAMES || bytes + frame.length() > maxBytes) {
            counters.increment(Counter.DROP_HOLD_FULL);
            return null;
        }
        HeldFrame held = new HeldFrame(flow, serials++, frame, waiting);
        flows.computeIfAbsent(flow, key -> new ArrayDeque<>()).addLast(held);
        frames++;
        bytes += frame.length();
        counters.increment(Counter.FRAMES_HELD);
        return held;
    }

    private boolean isFirst(HeldFrame held) {
        return held.equals(queueOf(held.flow).peekFirst());
    }

    private void release(int flow) {
        Deque<HeldFrame> queue = queueOf(flow);
        while (!queue.isEmpty() && !queue.getFirst().isWaiting()) {
            Frame frame = queue.removeFirst().frame();
            frames--;
            bytes -= frame.length();
            if (frame.length() > 0) {
                emit(frame);
            }
        }
        if (queue.isEmpty()) {
            flows.remove(flow);
        }
    }

    private Deque<HeldFrame> queueOf(int flow) {
        return Objects.requireNonNull(flows.get(flow));
    }

    private void emit(Frame frame) {
        counters.countOut(frame);
        lan.accept(frame);
    }

    /** Goes by the headers before the payload, which are all that a waiting frame of the same flow shows. */
    private int flowOf(Frame frame) {
        layout.parse(frame, session.looksInsideTunnels());
        return parser.parseHeaders(frame, layout.payloadStart()).flowHash();
    }
}
