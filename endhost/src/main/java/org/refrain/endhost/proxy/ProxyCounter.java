package org.refrain.endhost.proxy;

/** Everything that the proxy counts. The names are those of {@code stats --json} and of the metrics. */
public enum ProxyCounter {
    LINKS(true, "Links that are up"),
    CONNECTIONS(true, "Connections that are open"),
    CACHE_BYTES(true, "Capacity of the caches of all links, both directions together"),
    LINKS_OPENED(false, "Links that came up"),
    LINKS_FAILED(false, "Links that were refused, did not come up or broke"),
    LINKS_EXPIRED(false, "Idle links that were closed to drop their caches"),
    CONNECTIONS_OPENED(false, "Connections that were carried"),
    CONNECTIONS_REFUSED(false, "Connections refused for want of room, a link or the target"),
    CONNECTIONS_RESET(false, "Connections that ended in a reset"),
    SENT_PAYLOAD_BYTES(false, "Bytes read from applications"),
    SENT_MATCHED_BYTES(false, "Bytes read from applications that were found in the cache"),
    SENT_WIRE_BYTES(false, "Bytes written to links, TLS included"),
    RECEIVED_PAYLOAD_BYTES(false, "Bytes decoded for applications"),
    RECEIVED_WIRE_BYTES(false, "Bytes read from links, TLS included"),
    HURRIED_BYTES(false, "Bytes encoded with less effort because of load");

    private final boolean gauge;
    private final String help;

    ProxyCounter(boolean gauge, String help) {
        this.gauge = gauge;
        this.help = help;
    }

    /** Whether it tells the present amount, as opposed to a total since the start. */
    public boolean isGauge() {
        return gauge;
    }

    public String help() {
        return help;
    }
}
