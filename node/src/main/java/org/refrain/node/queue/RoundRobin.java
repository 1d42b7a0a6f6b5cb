package org.refrain.node.queue;

import org.jspecify.annotations.Nullable;

/** The flows of one class take turns, and one that has just become active goes first (RFC 8290). */
final class RoundRobin {
    static final int QUANTUM_BYTES = 1514;

    private final FlowList fresh = new FlowList();
    private final FlowList steady = new FlowList();

    /** Takes a flow that has frames. One that comes from another round brings its debt, and is not fresh. */
    void admit(FlowQueue flow) {
        RoundRobin old = flow.round;
        if (old == null) {
            flow.creditBytes = QUANTUM_BYTES;
            fresh.append(flow);
        } else if (!old.equals(this)) {
            old.remove(flow);
            steady.append(flow);
        }
        flow.round = this;
    }

    /** The flow with frames whose turn it is, or null. */
    @Nullable
    FlowQueue next() {
        for (FlowQueue flow = first(); flow != null; flow = first()) {
            if (flow.creditBytes > 0 && flow.size() > 0) {
                return flow;
            }
            // A turn among the steady flows first, or a flow could stay fresh for ever and starve them.
            boolean stays = flow.creditBytes <= 0 || fresh.first != null;
            remove(flow);
            if (stays) {
                flow.creditBytes += flow.creditBytes <= 0 ? QUANTUM_BYTES : 0;
                steady.append(flow);
            } else {
                flow.round = null;
            }
        }
        return null;
    }

    private @Nullable FlowQueue first() {
        return fresh.first != null ? fresh.first : steady.first;
    }

    private void remove(FlowQueue flow) {
        fresh.stepPast(flow);
        steady.stepPast(flow);
        if (flow.before != null) {
            flow.before.after = flow.after;
        }
        if (flow.after != null) {
            flow.after.before = flow.before;
        }
    }

    /** The ends of a list whose links are in the flows, so that one leaves it without a search. */
    private static final class FlowList {
        private @Nullable FlowQueue first;
        private @Nullable FlowQueue last;

        void append(FlowQueue flow) {
            flow.before = last;
            flow.after = null;
            if (last == null) {
                first = flow;
            } else {
                last.after = flow;
            }
            last = flow;
        }

        void stepPast(FlowQueue leaving) {
            first = leaving.equals(first) ? leaving.after : first;
            last = leaving.equals(last) ? leaving.before : last;
        }
    }
}
