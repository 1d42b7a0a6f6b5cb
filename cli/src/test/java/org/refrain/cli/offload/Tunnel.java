package org.refrain.cli.offload;

import java.util.List;
import org.refrain.lab.Host;
import org.refrain.lab.Line;

/** A real tunnel between a line's two hosts, with IPv4 and IPv6 inside it. */
enum Tunnel {
    VXLAN("vxlan id 1 dstport 4789 noudpcsum", false),
    VXLAN_ON_ANOTHER_PORT("vxlan id 2 dstport 9789 udpcsum", false),
    VXLAN_OVER_IPV6("vxlan id 3 dstport 443", true),
    GENEVE("geneve id 4 dstport 7000 udpcsum", false),
    GRE("gre key 5 csum", false),
    ETHERNET_IN_GRE("gretap key 6", false);

    /** Leaves room for the headers of any of them. */
    private static final int OVERHEAD_BYTES = 80;

    private final String type;
    private final boolean overIpv6;

    Tunnel(String type, boolean overIpv6) {
        this.type = type;
        this.overIpv6 = overIpv6;
    }

    /** Returns false if this kernel lacks the kind. */
    boolean build(Line line, int hostMtu) {
        return buildEnd(line.server(), 1, overIpv6 ? Line.CLIENT_V6 : Line.CLIENT, hostMtu)
                && buildEnd(line.client(), 2, overIpv6 ? Line.SERVER_V6 : Line.SERVER, hostMtu);
    }

    /** The server is end 1, and the client end 2. */
    List<String> addresses(int end) {
        return List.of("10.0.%d.%d".formatted(ordinal(), end), "2001:db8:1:%d::%d".formatted(ordinal(), end));
    }

    private boolean buildEnd(Host host, int end, String remote, int hostMtu) {
        String name = "inner" + ordinal();
        try {
            host.ip("link add %s mtu %d up type %s remote %s".formatted(name, hostMtu - OVERHEAD_BYTES, type, remote));
        } catch (IllegalStateException refused) {
            if (type.startsWith("vxlan")
                    || !String.valueOf(refused.getMessage()).contains("Unknown device type")) {
                throw refused;
            }
            return false;
        }
        host.ip("address add " + addresses(end).get(0) + "/24 dev " + name);
        host.ip("address add " + addresses(end).get(1) + "/64 nodad dev " + name);
        return true;
    }
}
