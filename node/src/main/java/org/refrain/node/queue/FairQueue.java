package org.refrain.node.queue;

import org.jspecify.annotations.Nullable;
import org.refrain.common.flow.FlowParser;
import org.refrain.common.flow.TrafficClass;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;

/**
 * FQ-CoDel in two classes. Urgent frames go first, but take at most half of the line while others wait. A flow's frames
 * stay in order whatever their marks: it takes its turns in the class of its oldest.
 *
 * <p>The caller polls when the line is free, and then charges what the frame cost, which is known only after encoding.
 */
public final class FairQueue {
    /** The longest IP packet, and an Ethernet header. */
    public static final int MAX_FRAME_BYTES = 65_549;

    private static final long MIN_TARGET_NS = 5 * Moment.MILLISECOND;
    private static final long MIN_INTERVAL_NS = 100 * Moment.MILLISECOND;
    /** How far urgent frames may run ahead of their share: this much of the line, and at least two turns. */
    private static final long URGENT_BURST_NS = 5 * Moment.MILLISECOND;

    private static final int MIN_URGENT_BURST_BYTES = 2 * RoundRobin.QUANTUM_BYTES;
    private static final int MAX_SHED_FRAMES = 32;

    private final FrameStore store;
    private final FlowTable flows;
    private final Runnable onDrop;
    private final FlowParser parser = new FlowParser();
    private final RoundRobin urgent = new RoundRobin();
    private final RoundRobin normal = new RoundRobin();
    private final Frame polled = new Frame(MAX_FRAME_BYTES);
    private long bitsPerSecond;
    private long roundTripNs;
    private int longestFrameBytes;
    /** How far the urgent class is ahead of the other. */
    private long urgentLeadBytes;

    private @Nullable FlowQueue served;
    private boolean servedAsUrgent;
    private int polledFlowHash;
    private TrafficClass polledClass = TrafficClass.NORMAL;
    private long polledArrivalNs;

    /** Frames and their bookkeeping take {@code memoryBytes} at once. {@code onDrop} is run for each frame dropped. */
    public FairQueue(int memoryBytes, Runnable onDrop) {
        this.onDrop = onDrop;
        store = new FrameStore(memoryBytes);
        flows = new FlowTable(store);
        if (!store.hasRoomFor(MAX_FRAME_BYTES)) {
            throw new IllegalArgumentException(memoryBytes + " bytes do not hold the longest frame");
        }
    }

    /** The line's rate, or 0 if it is unknown. It tunes the dropping; keeping to it is the caller's job. */
    public void setRate(long newBitsPerSecond) {
        bitsPerSecond = newBitsPerSecond;
    }

    public void setRoundTripNs(long newRoundTripNs) {
        roundTripNs = newRoundTripNs;
    }

    /** Copies the frame. If memory is short, the flow that takes the most loses its oldest frames. */
    public void add(Frame frame, long nowNs) {
        if (frame.length() > MAX_FRAME_BYTES) {
            onDrop.run();
            return;
        }
        while (!store.hasRoomFor(frame.length())) {
            shedFromLongest();
        }
        longestFrameBytes = Math.max(isEmpty() ? RoundRobin.QUANTUM_BYTES : longestFrameBytes, frame.length());
        parser.parse(frame);
        FlowQueue flow = flows.of(parser.flowHash());
        flow.add(store.put(frame, parser.flowHash(), parser.trafficClass(), nowNs));
        schedule(flow);
    }

    /** The next frame to send, valid until the next poll, or null if none waits. */
    public @Nullable Frame poll(long nowNs) {
        FlowQueue urgentFlow = urgent.next();
        FlowQueue normalFlow = normal.next();
        if (normalFlow == null) {
            // Line time that nobody else wanted is not held against the urgent class.
            urgentLeadBytes = 0;
        }
        servedAsUrgent = urgentFlow != null && urgentLeadBytes < urgentBurstBytes();
        served = servedAsUrgent ? urgentFlow : normalFlow;
        return served == null ? null : take(served, nowNs);
    }

    /** Bills the flow and the class of the last polled frame for its bytes on the line. */
    public void charge(int lineBytes) {
        if (served != null) {
            served.creditBytes -= lineBytes;
            urgentLeadBytes = Math.max(0, urgentLeadBytes + (servedAsUrgent ? lineBytes : -lineBytes));
        }
    }

    public int polledFlowHash() {
        return polledFlowHash;
    }

    public TrafficClass polledClass() {
        return polledClass;
    }

    public long polledArrivalNs() {
        return polledArrivalNs;
    }

    public boolean isEmpty() {
        return size() == 0;
    }

    /** In frames. */
    public int size() {
        return store.size();
    }

    public void dropAll() {
        while (!isEmpty()) {
            FlowQueue flow = flows.longest();
            drop(flow, flow.size());
        }
    }

    private Frame take(FlowQueue flow, long nowNs) {
        // A bulk flow needs a queue in proportion to the round trip to fill a long link. The others never wait in it.
        long frameTimeNs = bitsPerSecond == 0 ? 0 : Moment.SECOND * Byte.SIZE * longestFrameBytes / bitsPerSecond;
        long targetNs = Math.max(Math.max(MIN_TARGET_NS, roundTripNs), frameTimeNs * 3 / 2);
        long intervalNs = Math.max(MIN_INTERVAL_NS, Math.max(roundTripNs, 3 * frameTimeNs));
        while (flow.shouldDrop(targetNs, intervalNs, nowNs)) {
            drop(flow, 1);
        }
        int handle = flow.first();
        polledFlowHash = store.flowHash(handle);
        polledClass = store.trafficClass(handle);
        polledArrivalNs = store.arrivalNs(handle);
        store.read(handle, polled);
        flow.removeFirst();
        schedule(flow);
        return polled;
    }

    private void schedule(FlowQueue flow) {
        if (flow.size() > 0) {
            (flow.firstClass() == TrafficClass.URGENT ? urgent : normal).admit(flow);
        }
    }

    private long urgentBurstBytes() {
        return Math.max(MIN_URGENT_BURST_BYTES, bitsPerSecond / Byte.SIZE / (Moment.SECOND / URGENT_BURST_NS));
    }

    /** Drops several at once, so that the search for the longest is not repeated for every frame. */
    private void shedFromLongest() {
        FlowQueue longest = flows.longest();
        drop(longest, Math.min(MAX_SHED_FRAMES, (longest.size() + 1) / 2));
        schedule(longest);
    }

    private void drop(FlowQueue flow, int count) {
        for (int i = 0; i < count; i++) {
            flow.removeFirst();
            onDrop.run();
        }
    }
}
