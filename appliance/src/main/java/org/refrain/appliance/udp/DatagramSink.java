package org.refrain.appliance.udp;

/** Takes what a socket has received. The socket reuses the array afterwards. */
@FunctionalInterface
public interface DatagramSink {
    void accept(byte[] datagram, int length, Endpoint from);
}
