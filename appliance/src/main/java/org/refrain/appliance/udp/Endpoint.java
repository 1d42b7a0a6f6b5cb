package org.refrain.appliance.udp;

/**
 * Where a datagram came from, and so where its answer goes.
 *
 * @param scope the interface of a link-local address, and otherwise 0
 * @param local the address of this machine that it was sent to, or {@link IpAddress#ANY}. A NAT lets in only an answer
 *     from there, and the kernel might choose another.
 */
public record Endpoint(IpAddress address, int port, int scope, IpAddress local) {
    public static final int IPV4_HEADER_BYTES = 20 + 8;

    private static final int IPV6_HEADER_BYTES = 40 + 8;

    /** The headers of IP and UDP. */
    public int headerBytes() {
        return address.isV4() ? IPV4_HEADER_BYTES : IPV6_HEADER_BYTES;
    }

    @Override
    public String toString() {
        return new HostPort(address.toString(), port).toString();
    }
}
