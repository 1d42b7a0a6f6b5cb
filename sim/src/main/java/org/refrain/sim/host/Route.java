package org.refrain.sim.host;

/** From the host that starts a conversation to the one that answers. It is immutable. */
public final class Route {
    public static final int EXPEDITED_FORWARDING = 46;

    private static final int LEAST_MTU = 576;
    private static final int MOST_MTU = 9000;

    final Testbed testbed;
    final Site from;
    final Site to;
    final boolean competing;
    final int dscp;
    final int mtu;

    Route(Testbed testbed, Site from, Site to) {
        this(testbed, from, to, false, 0, 1500);
    }

    private Route(Testbed testbed, Site from, Site to, boolean competing, int dscp, int mtu) {
        this.testbed = testbed;
        this.from = from;
        this.to = to;
        this.competing = competing;
        this.dscp = dscp;
        this.mtu = mtu;
    }

    /** Shares the link, and passes neither box. */
    public Route competing() {
        return new Route(testbed, from, to, true, dscp, mtu);
    }

    /** Both hosts mark their packets. */
    public Route withDscp(int other) {
        if (other < 0 || other > 63) {
            throw new IllegalArgumentException("a DSCP is from 0 to 63, not " + other);
        }
        return new Route(testbed, from, to, competing, other, mtu);
    }

    /** The hosts' MTU, which is otherwise 1500. They do not discover the path's. */
    public Route withMtu(int other) {
        if (other < LEAST_MTU || other > MOST_MTU) {
            throw new IllegalArgumentException("a host's MTU is from 576 to 9000, not " + other);
        }
        return new Route(testbed, from, to, competing, dscp, other);
    }

    Route reversed() {
        return new Route(testbed, to, from, competing, dscp, mtu);
    }

    Timers timers() {
        return testbed.timers;
    }
}
