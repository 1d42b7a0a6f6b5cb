package org.refrain.appliance.netlink;

import java.net.InetAddress;

/** An interface's address, and the length of its network's prefix. */
public record Cidr(InetAddress address, int prefixLength) {
    @Override
    public String toString() {
        return address.getHostAddress() + "/" + prefixLength;
    }
}
