package org.refrain.bench.live;

import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;

/** What runs on the two boxes in the forwarding benchmark. */
enum Contender {
    BRIDGE("kernel bridge"),
    BRIDGE_OFFLOADS("kernel bridge, hosts' offloads on"),
    PCAP4J("pcap4j, `PacketListener`"),
    PCAP4J_RAW("pcap4j, `RawPacketListener`"),
    PACKET("Refrain, `packet`"),
    MATCH("Refrain, `match`"),
    MATCH_OFFLOADS("Refrain, `match`, hosts' offloads on");

    /** More than the default dictionary holds, so that every later payload evicts one. */
    private static final long WARM_UP_BYTES = 400_000_000;

    private final String title;

    Contender(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    /** Builds a line in the lab, and returns once it is warm and its dictionaries are full. */
    Line start(Lab lab, DaemonOptions options) {
        Line line = Line.direct(lab);
        if (this != BRIDGE_OFFLOADS && this != MATCH_OFFLOADS) {
            line.hostOffloadsOff();
        }
        switch (this) {
            case BRIDGE, BRIDGE_OFFLOADS -> line.bridgePlainly();
            case PCAP4J -> Pcap4jRepeater.start(line, Pcap4jRepeater.Listener.PACKETS);
            case PCAP4J_RAW -> Pcap4jRepeater.start(line, Pcap4jRepeater.Listener.BYTES);
            case PACKET -> Pair.oneWay(line, options.after("--scheme", "packet"));
            case MATCH, MATCH_OFFLOADS -> Pair.oneWay(line, options.after());
        }
        line.awaitPing();
        download(line, Content.TEXT, WARM_UP_BYTES / 4);
        download(line, Content.REPEATED, WARM_UP_BYTES / 4);
        download(line, Content.RANDOM, WARM_UP_BYTES);
        return line;
    }

    private static void download(Line line, Content content, long bytes) {
        try (Download download = new Download(line, Line.SERVER, content.payloads(0), bytes)) {
            download.awaitEnd();
        }
    }
}
