package org.refrain.sim.host;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.refrain.sim.link.LinkShape;
import org.refrain.sim.link.TwoWayLink;

/**
 * Two sites and a link, in simulated time. The boxes start out as cables. A run throws if a frame leaves a box that no
 * host sent, or leaves twice. The same seed and the same calls give the same run.
 *
 * <pre>
 * hosts --- near box ---+--- forward ---&gt;---+--- far box --- hosts
 * competitor -----------+---&lt;--- backward ---+--------------- competitor
 * </pre>
 */
public final class Testbed {
    private static final int MOST_STEPS_AT_ONE_TIME = 1_000_000;
    private static final int FIRST_PORT = 10_000;
    private static final int PORTS = 25_000;

    final Timers timers = new Timers();
    final SplittableRandom random;

    private final long seed;
    private final TwoWayLink link;
    private final Audit forwardAudit = new Audit();
    private final Audit backwardAudit = new Audit();
    private final Site near;
    private final Site far;
    private int portsTried;

    public Testbed(long seed, LinkShape bothWays) {
        this(seed, bothWays, bothWays);
    }

    public Testbed(long seed, LinkShape forward, LinkShape backward) {
        this.seed = seed;
        random = new SplittableRandom(seed);
        link = TwoWayLink.of(forward, backward, random.nextLong(), 0);
        link.forward().setWitness(forwardAudit);
        link.backward().setWitness(backwardAudit);
        near = new Site(1, timers, Clock.random(random), link.forward(), forwardAudit, backwardAudit);
        far = new Site(2, timers, Clock.random(random), link.backward(), backwardAudit, forwardAudit);
    }

    public Site near() {
        return near;
    }

    public Site far() {
        return far;
    }

    public TwoWayLink link() {
        return link;
    }

    /** From a host at the near site to one at the far site. */
    public Route forward() {
        return new Route(this, near, far);
    }

    public Route backward() {
        return new Route(this, far, near);
    }

    /** The true time, which started at 0. */
    public long nowNs() {
        return timers.nowNs();
    }

    /** For boxes that promise less: protocol 1 delivers an encoded frame as often as the link does. */
    public void allowStrayFrames() {
        forwardAudit.disable();
        backwardAudit.disable();
    }

    public void run(Duration span) {
        runUntil(() -> false, span);
    }

    /** Returns whether the condition came to hold within the limit. */
    public boolean runUntil(BooleanSupplier condition, Duration limit) {
        try {
            return runUntil(condition, nowNs() + limit.toNanos());
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError("seed " + seed + ", at " + nowNs() / 1e9 + " s: " + e, e);
        }
    }

    /** A free one, and even, as RTP's are. */
    int nextPort() {
        for (int tried = 0; tried < PORTS; tried++) {
            int port = FIRST_PORT + 2 * (portsTried++ % PORTS);
            if (!near.isBound(port) && !far.isBound(port)) {
                return port;
            }
        }
        throw new IllegalStateException("at most " + PORTS + " conversations can be open at once");
    }

    void release(int port) {
        near.unbind(port);
        far.unbind(port);
    }

    private boolean runUntil(BooleanSupplier condition, long endNs) {
        near.wake();
        far.wake();
        int stepsAtThisTime = 0;
        while (!condition.getAsBoolean()) {
            long nextNs = Math.min(
                    Math.min(timers.nextDeadlineNs(), link.nextDeadlineNs()),
                    Math.min(near.nextDeadlineNs(), far.nextDeadlineNs()));
            if (nextNs > endNs) {
                timers.advanceTo(endNs);
                return condition.getAsBoolean();
            }
            stepsAtThisTime = nextNs > nowNs() ? 0 : stepsAtThisTime + 1;
            if (stepsAtThisTime > MOST_STEPS_AT_ONE_TIME) {
                throw new IllegalStateException("time stands still: a box's deadline stays in the past after its tick");
            }
            timers.advanceTo(nextNs);
            near.step(link.backward());
            far.step(link.forward());
        }
        return true;
    }
}
