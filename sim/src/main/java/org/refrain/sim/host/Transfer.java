package org.refrain.sim.host;

import java.time.Duration;

/** One TCP connection that sends along a route. The receiver checks each byte. Its time includes the handshake. */
public final class Transfer {
    private static final long ENDLESS = Long.MAX_VALUE / 2;

    private final Timers timers;
    private final TcpSender sender;
    private final long length;
    private final long startNs;
    private long receivedBytes;
    private long lastArrivalNs;
    private long longestPauseNs;

    public Transfer(Route route, Content content, long length) {
        this.length = length;
        timers = route.timers();
        startNs = timers.nowNs();
        lastArrivalNs = startNs;
        TcpConnection connection = TcpConnection.open(route, content, content);
        connection.server().onData(this::onData);
        sender = connection.client().sender;
        sender.write(length);
        sender.close();
    }

    /** Random bytes, until it is stopped. */
    public static Transfer endless(Route route) {
        return endless(route, Content.random(route.testbed.random.nextLong()));
    }

    public static Transfer endless(Route route, Content content) {
        return new Transfer(route, content, ENDLESS);
    }

    /** Sends nothing new, and closes. */
    public void stop() {
        sender.dropUnsent();
    }

    public boolean isComplete() {
        return receivedBytes == length;
    }

    /** Those that have arrived in order. */
    public long receivedBytes() {
        return receivedBytes;
    }

    /** Goodput from the start until now, or until the last byte. */
    public double megabitsPerSecond() {
        return receivedBytes * 8e3 / (endNs() - startNs);
    }

    public Duration longestPause() {
        return Duration.ofNanos(Math.max(longestPauseNs, endNs() - lastArrivalNs));
    }

    public long retransmissions() {
        return sender.retransmissions();
    }

    public long timeouts() {
        return sender.timeouts();
    }

    private long endNs() {
        return isComplete() ? lastArrivalNs : timers.nowNs();
    }

    private void onData(long received) {
        longestPauseNs = Math.max(longestPauseNs, timers.nowNs() - lastArrivalNs);
        lastArrivalNs = timers.nowNs();
        receivedBytes = received;
    }
}
