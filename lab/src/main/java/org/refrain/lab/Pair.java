package org.refrain.lab;

import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;

/** The daemons on a line's two boxes. */
public record Pair(Daemon a, Daemon b) {
    /** A compressor on a and a decompressor on b, once they have met. */
    public static Pair oneWay(Line line, String... options) {
        Pair pair = new Pair(
                Daemon.start(line.a(), "compressor", options), Daemon.start(line.b(), "decompressor", options));
        pair.awaitUp();
        return pair;
    }

    /** Two bridges, once they have met in both directions. */
    public static Pair bothWays(Line line, String... options) {
        Pair pair = new Pair(Daemon.start(line.a(), "bridge", options), Daemon.start(line.b(), "bridge", options));
        pair.awaitUp();
        new Pair(pair.b, pair.a).awaitUp();
        return pair;
    }

    /** Waits until the direction from a to b saves. */
    public void awaitUp() {
        a.awaitOutbound(PeerState.UP);
        b.awaitInbound(PeerState.UP);
    }

    /** After a silence a direction is up before its link answers again, and stores nothing meanwhile. */
    public void awaitLinked() {
        awaitUp();
        Await.until(() -> a.outbound().get(Counter.PROTOCOL) == 2, this::toString);
    }
}
