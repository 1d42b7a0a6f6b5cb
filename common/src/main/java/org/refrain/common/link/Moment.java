package org.refrain.common.link;

/** When something last happened, on a clock whose zero is arbitrary. */
public final class Moment {
    public static final long MILLISECOND = 1_000_000;
    public static final long SECOND = 1000 * MILLISECOND;

    private boolean happened;
    private long atNs;

    public void mark(long nowNs) {
        happened = true;
        atNs = nowNs;
    }

    public void markFirst(long nowNs) {
        if (!happened) {
            mark(nowNs);
        }
    }

    public void forget() {
        happened = false;
    }

    public boolean hasHappened() {
        return happened;
    }

    public boolean isWithin(long spanNs, long nowNs) {
        return happened && nowNs - atNs < spanNs;
    }

    /** False if it never happened. */
    public boolean isOlderThan(long spanNs, long nowNs) {
        return happened && nowNs - atNs >= spanNs;
    }

    /** When {@code spanNs} will have passed since it happened, or now if it never did. */
    public long plus(long spanNs, long nowNs) {
        return happened ? atNs + spanNs : nowNs;
    }
}
