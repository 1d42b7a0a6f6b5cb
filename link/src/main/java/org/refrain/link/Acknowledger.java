package org.refrain.link;

import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.link.wire.Ack;

/**
 * When to acknowledge. An acknowledgement waits for a datagram that goes back anyway, unless the sender is in a hurry or
 * something was lost.
 */
final class Acknowledger {
    static final long SOON_NS = 2 * Moment.MILLISECOND;
    static final long LATEST_NS = 250 * Moment.MILLISECOND;

    private final Arrivals arrivals;
    private final Reassembler reassembler;
    private final Ack ack = new Ack();
    private final Moment sent = new Moment();
    private long dueNs = Half.NEVER;
    private boolean hurried;

    Acknowledger(Arrivals arrivals, Reassembler reassembler) {
        this.arrivals = arrivals;
        this.reassembler = reassembler;
    }

    void owe(boolean soon, long nowNs) {
        hurried |= soon;
        dueNs = Math.min(dueNs, nowNs + (soon ? SOON_NS : LATEST_NS));
    }

    /** When an acknowledgement must leave, even alone. */
    long dueNs(long nowNs) {
        if (arrivals.decide(nowNs)) {
            hurried = true;
            dueNs = Math.min(dueNs, nowNs);
        }
        return Math.min(dueNs, arrivals.nextDecisionNs(nowNs));
    }

    /**
     * The acknowledgement to put in a datagram, if one is worth its bytes.
     *
     * @param freeBytes what would be padding otherwise
     */
    @Nullable
    Ack take(int roomBytes, int freeBytes, long nowNs) {
        boolean wanted = hurried || dueNs <= nowNs || !sent.isWithin(LATEST_NS / 2, nowNs);
        if (dueNs == Half.NEVER || (!wanted && freeBytes <= 0)) {
            return null;
        }
        arrivals.decide(nowNs);
        arrivals.describe(ack, nowNs);
        reassembler.describe(ack);
        if (ack.wireLength() > (wanted ? roomBytes : freeBytes)) {
            return null;
        }
        reassembler.onSent(ack);
        sent.mark(nowNs);
        dueNs = Half.NEVER;
        hurried = false;
        return ack;
    }
}
