package org.refrain.link.rate;

/** What one acknowledgement says about the path. One instance is reused. */
public final class AckSample {
    public long nowNs;
    /** Whether it tells of a later datagram than any before it did. */
    public boolean isNews;
    /** How many more datagrams are now known to have arrived or to be lost. */
    public long decidedDatagrams;

    public long lostDatagrams;

    /** Whether the fields below are new. They are of the latest datagram that arrived. */
    public boolean isTimed;

    public long sentNs;
    /** All that the line had been given, up to and with that datagram. */
    public long lineBytes;
    /** Without the time for which the receiver kept the acknowledgement. */
    public long roundTripNs;
    /** The way there, plus the difference of the two clocks, which drifts. */
    public long oneWayNs;
}
