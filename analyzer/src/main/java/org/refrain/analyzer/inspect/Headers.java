package org.refrain.analyzer.inspect;

import java.util.Locale;
import org.pcap4j.packet.ArpPacket;
import org.pcap4j.packet.Dot1qVlanTagPacket;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.IcmpV4CommonPacket;
import org.pcap4j.packet.IcmpV6CommonPacket;
import org.pcap4j.packet.IllegalRawDataException;
import org.pcap4j.packet.IpV6Packet;
import org.pcap4j.packet.TcpPacket;
import org.refrain.analyzer.capture.Packet;
import org.refrain.analyzer.traffic.Flow;
import org.refrain.common.frame.Frame;

/** An ordinary frame's headers in a few words, much as tcpdump prints them. */
final class Headers {
    private Headers() {}

    static String describe(Frame frame) {
        Flow flow = Flow.of(frame, Packet.Heading.UNKNOWN);
        return flow.source() + " > " + flow.destination() + " " + flow.service().protocolName() + details(frame);
    }

    private static String details(Frame frame) {
        StringBuilder details = new StringBuilder();
        try {
            for (var layer : EthernetPacket.newPacket(frame.bytes(), 0, frame.length())) {
                if (layer instanceof Dot1qVlanTagPacket tag) {
                    details.append(" vlan ").append(tag.getHeader().getVidAsInt());
                } else if (layer instanceof TcpPacket tcp) {
                    return details + tcp(tcp.getHeader());
                } else if (layer instanceof ArpPacket arp) {
                    return details + words(arp.getHeader().getOperation().name());
                } else if (layer instanceof IcmpV4CommonPacket icmp) {
                    return details + words(icmp.getHeader().getType().name());
                } else if (layer instanceof IpV6Packet ip && ip.getPayload() instanceof IcmpV6CommonPacket icmp) {
                    // Behind a hop-by-hop header, pcap4j reports the wrong type.
                    return details + words(icmp.getHeader().getType().name());
                }
            }
            return details.toString();
        } catch (IllegalRawDataException | RuntimeException e) {
            // pcap4j meets some malformed options and payloads with an unchecked exception.
            return " (malformed)";
        }
    }

    private static String tcp(TcpPacket.TcpHeader tcp) {
        String flags = (tcp.getSyn() ? "S" : "")
                + (tcp.getFin() ? "F" : "")
                + (tcp.getRst() ? "R" : "")
                + (tcp.getPsh() ? "P" : "")
                + (tcp.getAck() ? "." : "");
        return " [" + flags + "] seq " + tcp.getSequenceNumberAsLong()
                + (tcp.getAck() ? " ack " + tcp.getAcknowledgmentNumberAsLong() : "");
    }

    private static String words(String name) {
        return " " + name.toLowerCase(Locale.ROOT);
    }
}
