package org.refrain.sim.host;

import org.refrain.sim.host.Scoreboard.Segment;

/**
 * Sends one stream much as Linux does: CUBIC, RACK, a tail loss probe, proportional rate reduction (RFC 6937), and undoing
 * a reduction that timestamps show was needless (RFC 3522). It does not pace, and never gives up.
 */
final class TcpSender {
    interface Output {
        void send(long start, int length, int flags);
    }

    private enum State {
        OPEN,
        RECOVERING,
        TIMED_OUT
    }

    private static final int MOST_BACKOFFS = 8;
    private static final long TIMESTAMP_NS = 1_000_000;
    private static final long PROBE_SLACK_NS = 2_000_000;

    private final Timers timers;
    private final int segmentBytes;
    private final Output output;
    private final RoundTrip roundTrip = new RoundTrip();
    private final Scoreboard scoreboard = new Scoreboard(roundTrip);
    private final Cubic cubic = new Cubic(roundTrip);
    private final Timers.Timer silence;
    private final Timers.Timer reordering;
    private State state = State.OPEN;
    private long acknowledged;
    private long next;
    private long dataEnd = 1;
    private boolean closed;
    private boolean probed;
    private boolean windowWasFull;
    private int backoffs;
    private long roundEnd;
    private long recoveryEnd;
    private long firstResentNs = Timers.NEVER;
    private int windowAtLoss;
    private int arrivedInRecovery;
    private int sentInRecovery;
    private long retransmissions;
    private long timeouts;

    TcpSender(Timers timers, int segmentBytes, Output output) {
        this.timers = timers;
        this.segmentBytes = segmentBytes;
        this.output = output;
        silence = timers.newTimer(this::onSilence);
        reordering = timers.newTimer(() -> proceed(0));
    }

    void open() {
        if (next == 0) {
            next = 1;
            transmit(new Segment(0, 1));
        }
    }

    void write(long bytes) {
        dataEnd += bytes;
        proceed(0);
    }

    void close() {
        closed = true;
        proceed(0);
    }

    void dropUnsent() {
        dataEnd = Math.min(dataEnd, next);
    }

    /** Whether the FIN has been acknowledged. */
    boolean isFinished() {
        return acknowledged > dataEnd;
    }

    long acknowledged() {
        return acknowledged;
    }

    long next() {
        return next;
    }

    long retransmissions() {
        return retransmissions;
    }

    long timeouts() {
        return timeouts;
    }

    void onAcknowledgement(long cumulative, long[] edges, int blocks, long echoedNs) {
        int arrived = scoreboard.onArrived(0, cumulative, timers.nowNs());
        for (int block = 0; block < blocks; block++) {
            arrived += scoreboard.onArrived(edges[2 * block], edges[2 * block + 1], timers.nowNs());
        }
        if (state != State.RECOVERING && windowWasFull && arrived > 0) {
            cubic.grow(arrived, timers.nowNs());
        }
        if (cumulative > acknowledged) {
            advance(cumulative, echoedNs);
        }
        proceed(arrived);
    }

    private void advance(long cumulative, long echoedNs) {
        acknowledged = cumulative;
        backoffs = 0;
        probed = false;
        silence.cancel();
        if (cumulative > roundEnd) {
            roundEnd = next;
            cubic.onNewRound();
        }
        if (firstResentNs != Timers.NEVER && echoedNs + TIMESTAMP_NS <= firstResentNs) {
            cubic.undoLoss();
            scoreboard.onFalseAlarm();
            state = State.OPEN;
        } else if (cumulative >= recoveryEnd) {
            state = State.OPEN;
        }
        firstResentNs = Timers.NEVER;
    }

    private void proceed(int arrived) {
        reordering.set(scoreboard.findLosses(state != State.OPEN, timers.nowNs()));
        if (state == State.OPEN && scoreboard.firstLost() != null) {
            reduce(State.RECOVERING);
        }
        int limit = state == State.RECOVERING ? scoreboard.inFlight() + recoveryAllowance(arrived) : cubic.window();
        boolean more = true;
        while (more && scoreboard.inFlight() < limit) {
            more = resendLost() || sendNew();
        }
        windowWasFull = more;
        if (!silence.isSet() && !scoreboard.isEmpty()) {
            awaitAnswer();
        }
    }

    private void reduce(State reason) {
        state = reason;
        recoveryEnd = next;
        firstResentNs = timers.nowNs();
        windowAtLoss = cubic.window();
        arrivedInRecovery = 0;
        sentInRecovery = 0;
        cubic.onLoss();
    }

    private int recoveryAllowance(int arrived) {
        arrivedInRecovery += arrived;
        int room = cubic.window() - scoreboard.inFlight();
        int allowance = room < 0
                ? (arrivedInRecovery * cubic.window() + windowAtLoss - 1) / windowAtLoss - sentInRecovery
                : Math.min(room, Math.max(arrivedInRecovery - sentInRecovery, arrived) + Math.min(1, arrived));
        return Math.max(allowance, sentInRecovery == 0 ? 1 : 0);
    }

    private boolean resendLost() {
        Segment lost = scoreboard.firstLost();
        if (lost != null) {
            resend(lost);
        }
        return lost != null;
    }

    private void resend(Segment segment) {
        retransmissions++;
        if (segment.start == acknowledged) {
            silence.cancel();
        }
        transmit(segment);
    }

    private boolean sendNew() {
        long end = next == dataEnd && closed ? next + 1 : Math.min(dataEnd, next + segmentBytes);
        if (acknowledged == 0 || end <= next || end > acknowledged + TcpHeader.WINDOW_BYTES) {
            return false;
        }
        Segment segment = new Segment(next, end);
        next = end;
        transmit(segment);
        return true;
    }

    private void transmit(Segment segment) {
        sentInRecovery++;
        scoreboard.onSent(segment, timers.nowNs());
        if (segment.start == 0 || segment.start == dataEnd) {
            output.send(segment.start, 0, segment.start == 0 ? TcpHeader.SYN : TcpHeader.FIN);
        } else {
            output.send(segment.start, (int) (segment.end - segment.start), segment.end == dataEnd ? TcpHeader.PSH : 0);
        }
        if (!silence.isSet()) {
            awaitAnswer();
        }
    }

    private boolean mayProbe() {
        return state == State.OPEN && !probed && roundTrip.smoothedNs() > 0;
    }

    private void awaitAnswer() {
        long waitNs = roundTrip.timeoutNs() << backoffs;
        if (mayProbe()) {
            // The acknowledgement of a lone segment may be delayed.
            long slackNs = cubic.window() == 1 || next - acknowledged <= segmentBytes
                    ? RoundTrip.LEAST_TIMEOUT_NS
                    : PROBE_SLACK_NS;
            waitNs = Math.min(waitNs, 2 * roundTrip.smoothedNs() + slackNs);
        }
        silence.set(timers.nowNs() + waitNs);
    }

    private void onSilence() {
        if (scoreboard.isEmpty()) {
            return;
        }
        if (mayProbe()) {
            probed = true;
            if (!sendNew()) {
                resend(scoreboard.last());
            }
            return;
        }
        timeouts++;
        backoffs = Math.min(MOST_BACKOFFS, backoffs + 1);
        if (acknowledged == 0) {
            resend(scoreboard.last());
            return;
        }
        if (state == State.OPEN) {
            reduce(State.TIMED_OUT);
        }
        state = State.TIMED_OUT;
        recoveryEnd = next;
        cubic.onTimeout();
        scoreboard.loseAll();
        proceed(0);
    }
}
