package org.refrain.link.fec;

/** How much the path loses and in what bursts, and how many repairs that calls for. */
public final class LossModel {
    /** The short memory notices when loss begins. The long one holds enough losses to be steady at 1%. */
    private static final double SHORT_MEMORY = 384;

    private static final double LONG_MEMORY = 2048;
    /** Below this, loss is rare enough to be left to retransmission. */
    private static final double MIN_SHARE = 0.001;
    /** From this on, a retransmission is often under way, and often lost itself. */
    private static final double FREQUENT_SHARE = 0.02;
    /** Above this, more repairs are likelier to add to the trouble than to mend it. */
    private static final double MAX_SHARE = 0.25;
    /** A longer run is an outage, which no repair could bridge. */
    private static final int MAX_RUN = 48;

    private final Average recent = new Average(SHORT_MEMORY);
    private final Average lasting = new Average(LONG_MEMORY);

    private static final class Average {
        private final double memory;
        private double all;
        private double lost;
        private double lostSquared;

        Average(double memory) {
            this.memory = memory;
        }

        void add(double count, double ofThemLost) {
            double kept = memory / (memory + count);
            all = all * kept + count;
            lost = lost * kept + ofThemLost;
            lostSquared = lostSquared * kept + ofThemLost * ofThemLost;
        }

        double share() {
            return lost == 0 ? 0 : Math.min(MAX_SHARE, lost / all);
        }

        /** The length of the run that the average loss is in, and so the ratio of the losses' variance to their mean. */
        double burstiness() {
            return lost == 0 ? 1 : lostSquared / lost;
        }
    }

    /** Takes what one acknowledgement decided. The receiver reports a gap at once, so its losses are one run. */
    public void add(long datagrams, long ofThemLost) {
        if (ofThemLost <= MAX_RUN) {
            recent.add((double) datagrams, (double) ofThemLost);
            lasting.add((double) datagrams, (double) ofThemLost);
        }
    }

    public boolean isLossy() {
        return share() >= MIN_SHARE;
    }

    /** Whether losses come one after another, rather than seldom or in a few long runs. */
    public boolean isFrequent() {
        return lasting.share() >= FREQUENT_SHARE * lasting.burstiness();
    }

    /** The losses to expect among so many symbols and their repairs, and so many standard deviations more. */
    double repairsFor(int symbols, double deviations) {
        double share = share();
        double variance = Math.max(share, lasting.share() * lasting.burstiness());
        return Math.min(symbols, symbols * share / (1 - share) + deviations * Math.sqrt(symbols * variance));
    }

    private double share() {
        return Math.max(recent.share(), lasting.share());
    }
}
