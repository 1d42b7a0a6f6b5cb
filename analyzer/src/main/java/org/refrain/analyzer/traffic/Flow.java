package org.refrain.analyzer.traffic;

import org.refrain.analyzer.capture.Packet;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** Who sent a frame to whom, and over what. */
public record Flow(End source, End destination, Service service, Packet.Heading heading) {
    /**
     * One party.
     *
     * @param host its IP address, or its MAC address if the frame is not IP
     * @param port 0 if there is none
     */
    public record End(Address mac, Address host, int port) {
        @Override
        public String toString() {
            if (port == 0) {
                return host.toString();
            }
            return (host.bits() == Address.IPV6_BITS ? "[" + host + "]" : host.toString()) + ":" + port;
        }
    }

    /** Two hosts, the same whichever of them sends. */
    public record HostPair(Address lower, Address higher) {
        /** Unlike a hash code, it is the same on every run, and neighbouring addresses do not collide. */
        public long fingerprint() {
            long odd = 0x9E3779B97F4A7C15L;
            return ((Long.rotateLeft(lower.high(), 32) * odd + lower.low()) * odd + Long.rotateLeft(higher.high(), 32))
                            * odd
                    + higher.low();
        }

        @Override
        public String toString() {
            return lower + " <> " + higher;
        }
    }

    /** Reads the outermost addresses. They are there even in a frame that the snap length has cut. */
    public static Flow of(Frame frame, Packet.Heading heading) {
        byte[] bytes = frame.bytes();
        Address sourceMac = Address.mac(Ethernet.source(frame));
        Address destinationMac = Address.mac(Ethernet.destination(frame));
        int typeAt = Ethernet.typeOffset(frame);
        int type = typeAt < 0 ? 0 : Bytes.u16(bytes, typeAt);
        int ip = typeAt + 2;
        boolean four = type == Ethernet.IPV4 && frame.length() >= ip + 20;
        if (!four && !(type == Ethernet.IPV6 && frame.length() >= ip + 40)) {
            return new Flow(
                    new End(sourceMac, sourceMac, 0),
                    new End(destinationMac, destinationMac, 0),
                    Service.ofEtherType(type),
                    heading);
        }
        int protocol = Bytes.u8(bytes, ip + (four ? 9 : 6));
        int transport = ip + (four ? (bytes[ip] & 15) * 4 : 40);
        boolean laterFragment = four && (Bytes.u16(bytes, ip + 6) & 0x1FFF) != 0;
        boolean ported = Service.hasPorts(protocol) && !laterFragment && frame.length() >= transport + 4;
        int sourcePort = ported ? Bytes.u16(bytes, transport) : 0;
        int destinationPort = ported ? Bytes.u16(bytes, transport + 2) : 0;
        return new Flow(
                new End(sourceMac, four ? Address.ipv4(bytes, ip + 12) : Address.ipv6(bytes, ip + 8), sourcePort),
                new End(
                        destinationMac,
                        four ? Address.ipv4(bytes, ip + 16) : Address.ipv6(bytes, ip + 24),
                        destinationPort),
                Service.ofIp(protocol, sourcePort, destinationPort),
                heading);
    }

    public HostPair hostPair() {
        return source.host.compareTo(destination.host) <= 0
                ? new HostPair(source.host, destination.host)
                : new HostPair(destination.host, source.host);
    }

    /** Linux cooked and raw IP captures lack the destination's MAC address. */
    boolean hasBothMacs() {
        return !destination.mac.equals(Address.mac(0));
    }

    /** Without ports to go by, the host with the higher address counts as the client. */
    boolean isFromClient() {
        return source.port == destination.port
                ? source.host.compareTo(destination.host) > 0
                : destination.port == service.port();
    }
}
