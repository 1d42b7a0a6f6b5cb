package org.refrain.lab;

import java.util.Arrays;
import java.util.HexFormat;

/** A second server and client that are plugged straight into an emulated link, and so pass neither box. */
final class Competitor {
    private static final int ADDRESS_BYTES = 6;

    final Line line;
    final Tap atServer;
    final Tap atClient;

    Competitor(Line sites) {
        Lab lab = sites.a().lab();
        line = new Line(lab.host("competing-server"), sites.a(), sites.b(), lab.host("competing-client"));
        atServer = new Tap(line.server(), "eth");
        atClient = new Tap(line.client(), "eth");
        introduce(line.server(), Line.SERVER, Line.CLIENT, atClient);
        introduce(line.client(), Line.CLIENT, Line.SERVER, atServer);
    }

    /** Either address is enough, since the link may have damaged the other. */
    boolean owns(byte[] frame) {
        return mentions(frame, atServer.address()) || mentions(frame, atClient.address());
    }

    private static boolean mentions(byte[] frame, byte[] address) {
        return Arrays.equals(frame, 0, ADDRESS_BYTES, address, 0, ADDRESS_BYTES)
                || Arrays.equals(frame, ADDRESS_BYTES, 2 * ADDRESS_BYTES, address, 0, ADDRESS_BYTES);
    }

    /** With no ARP to lose and no memory of earlier connections, each download meets the same TCP. */
    private static void introduce(Host host, String address, String peer, Tap peerPort) {
        String peerMac = HexFormat.ofDelimiter(":").formatHex(peerPort.address());
        host.run("sysctl -qw net.ipv4.tcp_no_metrics_save=1");
        host.ip("address add " + address + "/24 dev eth");
        host.ip("neighbour replace " + peer + " lladdr " + peerMac + " dev eth nud permanent");
        host.ip("route replace " + peer + " dev eth congctl cubic");
    }
}
