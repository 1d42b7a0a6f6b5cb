package org.refrain.lab;

/**
 * A kernel NAT between a line's boxes, as harsh as the worst: it drops IP fragments, sends no ICMP errors, and lets
 * nothing in that was not asked for. IPv6 is translated too.
 *
 * <pre>
 * a [wan] --- [outside] nat [inside] --- [wan] b
 * </pre>
 */
public record Nat(Host router) {
    /** Box a's addresses, which anyone can reach. */
    public static final String PUBLIC = "198.51.100.2";

    public static final String PUBLIC_V6 = "2001:db8:a::2";
    /** What box b looks like from outside, at first. */
    public static final String OUTSIDE = "198.51.100.1";

    private static final String RULES = """
            table inet lab {
              chain before_reassembly {
                type filter hook prerouting priority -450
                ip frag-off & 0x3fff != 0 counter drop
                exthdr frag exists counter drop
              }
              chain forward {
                type filter hook forward priority 0
                iifname outside ct state new drop
                counter
              }
              chain output {
                type filter hook output priority 0
                icmp type destination-unreachable drop
                icmpv6 type { destination-unreachable, packet-too-big } drop
              }
              chain translate {
                type nat hook postrouting priority 100
                oifname outside masquerade random
              }
            }
            """;

    public static Nat between(Line line) {
        Host router = line.a().lab().host("nat");
        router.run("sysctl -qw net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1");
        connect(line.a(), router, "outside", "198.51.100.", "2001:db8:a::");
        connect(line.b(), router, "inside", "203.0.113.", "2001:db8:b::");
        router.shell("echo '" + RULES + "' | nft -f -");
        return new Nat(router);
    }

    /** Gives the NAT another outside address. The kernel forgets the old one's mappings. */
    public void moveTo(String address) {
        router.ip("-4 address flush dev outside");
        router.ip("address add " + address + "/24 dev outside");
    }

    /** Longer packets vanish in both directions. */
    public void setMtu(int mtu) {
        router.ip("link set dev outside mtu " + mtu);
        router.ip("link set dev inside mtu " + mtu);
    }

    /** The IP bytes that it has let through, both ways. */
    public long forwardedBytes() {
        return Long.parseLong(
                router.run("nft list chain inet lab forward").replaceFirst("(?s).* bytes (\\d+).*", "$1"));
    }

    public boolean hasSeenFragments() {
        return router.run("nft list chain inet lab before_reassembly").matches("(?s).*packets [1-9].*");
    }

    private static void connect(Host box, Host router, String side, String network, String networkV6) {
        for (Host host : new Host[] {box, router}) {
            host.run("sysctl -qw net.ipv6.conf.default.accept_dad=0");
        }
        box.lab().cable(box, "wan", router, side);
        router.ip("address add " + network + "1/24 dev " + side);
        router.ip("address add " + networkV6 + "1/64 dev " + side);
        box.ip("address add " + network + "2/24 dev wan");
        box.ip("address add " + networkV6 + "2/64 dev wan");
        box.ip("route add default via " + network + "1");
        box.ip("route add default via " + networkV6 + "1");
    }
}
