package org.refrain.analyzer.traffic;

import org.refrain.common.frame.Layout;

/**
 * A kind of traffic: a protocol, and for TCP and UDP the server's port.
 *
 * @param protocol an IP protocol number, or from 0x600 up an EtherType
 */
public record Service(int protocol, int port) {
    private static final int FIRST_ETHER_TYPE = 0x600;
    /** Stands for all frames that have a length where the EtherType would be. */
    private static final int LLC = 0x10000;

    static Service ofEtherType(int type) {
        return new Service(type < FIRST_ETHER_TYPE ? LLC : type, 0);
    }

    /** The server's port is the one with a well-known use, or failing that the lower. */
    static Service ofIp(int protocol, int onePort, int otherPort) {
        int lower = Math.min(onePort, otherPort);
        int higher = Math.max(onePort, otherPort);
        return new Service(
                protocol, usualUse(lower).isEmpty() && !usualUse(higher).isEmpty() ? higher : lower);
    }

    static boolean hasPorts(int protocol) {
        return protocol == Layout.TCP || protocol == Layout.UDP;
    }

    public String protocolName() {
        return switch (protocol) {
            case 1 -> "icmp";
            case 2 -> "igmp";
            case 4, 41 -> "ip in ip";
            case Layout.TCP -> "tcp";
            case Layout.UDP -> "udp";
            case 47 -> "gre";
            case 50 -> "ipsec esp";
            case 51 -> "ipsec ah";
            case 58 -> "icmpv6";
            case 89 -> "ospf";
            case 132 -> "sctp";
            case 0, 43, 44, 60 -> "ipv6 with extensions";
            case 0x0806 -> "arp";
            case 0x8809 -> "lacp";
            case 0x8847, 0x8848 -> "mpls";
            case 0x8863, 0x8864 -> "pppoe";
            case 0x88CC -> "lldp";
            case 0x88E5 -> "macsec";
            case LLC -> "802.2 llc";
            default ->
                protocol < FIRST_ETHER_TYPE ? "ip protocol " + protocol : String.format("ethertype 0x%04x", protocol);
        };
    }

    @Override
    public String toString() {
        String use = usualUse(port);
        return protocolName() + (port == 0 ? "" : "/" + port) + (use.isEmpty() ? "" : " " + use);
    }

    private static String usualUse(int port) {
        return switch (port) {
            case 20, 21 -> "ftp";
            case 22 -> "ssh";
            case 25, 465, 587 -> "smtp";
            case 53 -> "dns";
            case 67 -> "dhcp";
            case 80, 8080 -> "http";
            case 123 -> "ntp";
            case 139, 445 -> "smb";
            case 143, 993 -> "imap";
            case 161 -> "snmp";
            case 389, 636 -> "ldap";
            case 443, 8443 -> "https";
            case 500, 4500 -> "ipsec";
            case 502 -> "modbus";
            case 514 -> "syslog";
            case 554 -> "rtsp";
            case 873 -> "rsync";
            case 1194 -> "openvpn";
            case 1433 -> "mssql";
            case 1883 -> "mqtt";
            case 2049 -> "nfs";
            case 2152 -> "gtp";
            case 3260 -> "iscsi";
            case 3306 -> "mysql";
            case 3389 -> "rdp";
            case 4789 -> "vxlan";
            case 5060 -> "sip";
            case 5432 -> "postgresql";
            case 6379 -> "redis";
            default -> "";
        };
    }
}
