package org.refrain.bench.live;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.refrain.sim.link.LinkShape;

/** A link and the sender's congestion control. With a {@link Content}, it makes one cell of the matrix. */
record Condition(LinkShape shape, String congestionControl) {
    static List<Condition> all() {
        List<Condition> all = new ArrayList<>();
        for (LinkShape shape : List.of(LinkShape.of(20, 40), LinkShape.of(5, 600))) {
            for (String congestionControl : List.of("cubic", "bbr")) {
                for (double loss : new double[] {0, 0.001, 0.01, 0.05}) {
                    all.add(new Condition(shape.withLoss(loss), congestionControl));
                }
            }
        }
        return all;
    }

    boolean isDistant() {
        return shape.roundTrip().toMillis() > 100;
    }

    /** CUBIC slows to a fraction of the link's rate under the slightest loss. */
    boolean isHeldBackByLoss() {
        return congestionControl.equals("cubic") && shape.loss() > 0;
    }

    String link() {
        return shape.bitsPerSecond() / 1_000_000 + " Mbit/s, "
                + shape.roundTrip().toMillis() + " ms";
    }

    String tcp() {
        return congestionControl.toUpperCase(Locale.ROOT);
    }

    String loss() {
        return BigDecimal.valueOf(shape.loss())
                        .movePointRight(2)
                        .stripTrailingZeros()
                        .toPlainString() + "%";
    }
}
