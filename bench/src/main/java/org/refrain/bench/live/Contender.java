package org.refrain.bench.live;

import java.util.Locale;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;

/** What runs on the two boxes in the forwarding benchmark. */
enum Contender {
    BRIDGE("kernel bridge"),
    PCAP4J("pcap4j, `PacketListener`"),
    PCAP4J_RAW("pcap4j, `RawPacketListener`"),
    PACKET("Refrain, `packet`"),
    MATCH("Refrain, `match`");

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
        // The repeater cannot finish offloaded work, and a bridge would forward 64 KB at a time.
        line.hostOffloadsOff();
        switch (this) {
            case BRIDGE -> line.bridgePlainly();
            case PCAP4J -> Pcap4jRepeater.start(line, Pcap4jRepeater.Listener.PACKETS);
            case PCAP4J_RAW -> Pcap4jRepeater.start(line, Pcap4jRepeater.Listener.BYTES);
            case PACKET, MATCH -> Pair.oneWay(line, options.after("--scheme", name().toLowerCase(Locale.ROOT)));
        }
        line.awaitPing();
        try (Download download = new Download(line, Line.SERVER, Content.RANDOM.payloads(0), WARM_UP_BYTES)) {
            download.awaitEnd();
        }
        return line;
    }
}
