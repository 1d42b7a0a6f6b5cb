package org.refrain.appliance.udp;

/**
 * An address as the operator wrote it.
 *
 * @param host a name or a number, without brackets; empty for every address of this machine
 */
public record HostPort(String host, int port) {
    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
