package org.refrain.lab;

import java.util.List;

/**
 * Two sites, each a host behind a box. The boxes forward nothing until they are given a daemon or a bridge.
 *
 * <pre>
 * server [eth] --- [lan] a [wan] --- [wan] b [lan] --- [eth] client             cableDirectly
 *                          [wan] --- [a] carrier [b] --- [wan]                  cableThroughCarrier
 * </pre>
 */
public record Line(Host server, Host a, Host b, Host client) {
    public static final String SERVER = "192.0.2.1";
    public static final String CLIENT = "192.0.2.2";
    public static final String SERVER_V6 = "2001:db8::1";
    public static final String CLIENT_V6 = "2001:db8::2";

    /** The two sites, with no WAN between them yet. A lab holds one line. */
    public static Line sites(Lab lab) {
        Line line = new Line(lab.host("server"), lab.host("a"), lab.host("b"), lab.host("client"));
        plugIn(line.server, line.a, SERVER, SERVER_V6);
        plugIn(line.client, line.b, CLIENT, CLIENT_V6);
        return line;
    }

    /** The two sites, and a cable between their WAN ports. */
    public static Line direct(Lab lab) {
        Line line = sites(lab);
        line.cableDirectly();
        return line;
    }

    public void cableDirectly() {
        a.lab().cable(a, "wan", b, "wan");
    }

    /** Returns the carrier, whose ports a and b are not yet joined. */
    public Host cableThroughCarrier() {
        Host carrier = a.lab().host("carrier");
        a.lab().cable(a, "wan", carrier, "a");
        a.lab().cable(b, "wan", carrier, "b");
        return carrier;
    }

    /** The same line, for traffic from the client to the server. */
    public Line reversed() {
        return new Line(client, b, a, server);
    }

    /** Makes both boxes kernel bridges. */
    public void bridgePlainly() {
        a.bridge("lan", "wan");
        b.bridge("lan", "wan");
    }

    /** Makes the hosts send finished frames only, as physical machines do. */
    public void hostOffloadsOff() {
        server.offloadsOff("eth");
        client.offloadsOff("eth");
    }

    public void setMtu(int mtu) {
        for (Host host : List.of(server, client)) {
            host.ip("link set dev eth mtu " + mtu);
        }
        for (Host box : List.of(a, b)) {
            box.ip("link set dev lan mtu " + mtu);
            box.ip("link set dev wan mtu " + mtu);
        }
    }

    /** The bytes that have crossed the WAN towards the client, by the kernel's count. */
    public long wanBytes() {
        return b.receivedBytes("wan");
    }

    /** Returns once a ping from the client is answered. */
    public void awaitPing() {
        List<String> ping = List.of("ping", "-c", "1", "-W", "2", SERVER);
        Await.until(() -> client.start(ping).awaitExit() == 0, () -> "an answer to ping");
    }

    /** Cables the host to the box's LAN port, and gives it its addresses. */
    public static void plugIn(Host host, Host box, String address, String addressV6) {
        host.lab().cable(host, "eth", box, "lan");
        host.ip("address add " + address + "/24 dev eth");
        host.ip("address add " + addressV6 + "/64 dev eth nodad");
    }
}
