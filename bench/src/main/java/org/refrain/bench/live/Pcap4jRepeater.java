package org.refrain.bench.live;

import java.util.List;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PacketListener;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;
import org.pcap4j.core.RawPacketListener;
import org.refrain.lab.Checkout;
import org.refrain.lab.Host;
import org.refrain.lab.Line;

/** The baseline: pcap4j's {@code loop} and {@code sendPacket}, a thread a direction, in immediate mode. */
public final class Pcap4jRepeater {
    private Pcap4jRepeater() {}

    /** What the listener is given. */
    enum Listener {
        /** Decoded packets, as in pcap4j's samples. */
        PACKETS,
        /** Byte arrays, which spares the decoding. */
        BYTES
    }

    public static void main(String[] args) throws PcapNativeException {
        Listener listener = Listener.valueOf(args[0]);
        PcapHandle lan = open("lan");
        PcapHandle wan = open("wan");
        new Thread(() -> repeat(listener, lan, wan)).start();
        repeat(listener, wan, lan);
    }

    static void start(Line line, Listener listener) {
        start(line.a(), listener);
        start(line.b(), listener);
    }

    private static void start(Host box, Listener listener) {
        box.start(List.of(
                Checkout.JAVA_HOME.resolve("bin/java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Pcap4jRepeater.class.getName(),
                listener.name()));
    }

    private static PcapHandle open(String port) throws PcapNativeException {
        return new PcapHandle.Builder(port)
                .snaplen(2048)
                .bufferSize(32 << 20)
                .promiscuousMode(PromiscuousMode.PROMISCUOUS)
                .immediateMode(true)
                .direction(PcapHandle.PcapDirection.IN)
                .build();
    }

    private static void repeat(Listener listener, PcapHandle from, PcapHandle to) {
        try {
            if (listener == Listener.PACKETS) {
                from.loop(-1, (PacketListener) packet -> send(to, packet.getRawData()));
            } else {
                from.loop(-1, (RawPacketListener) frame -> send(to, frame));
            }
        } catch (PcapNativeException | NotOpenException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void send(PcapHandle to, byte[] frame) {
        try {
            to.sendPacket(frame);
        } catch (PcapNativeException | NotOpenException e) {
            System.err.println("dropped a frame: " + e.getMessage());
        }
    }
}
