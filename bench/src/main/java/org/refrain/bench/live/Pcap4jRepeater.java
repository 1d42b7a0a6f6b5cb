package org.refrain.bench.live;

import java.util.List;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;
import org.pcap4j.core.RawPacketListener;
import org.refrain.lab.Checkout;
import org.refrain.lab.Host;

/** The baseline: pcap4j's {@code loop} and {@code sendPacket}, a thread a direction, in immediate mode. */
public final class Pcap4jRepeater {
    private Pcap4jRepeater() {}

    public static void main(String[] ports) throws PcapNativeException {
        PcapHandle one = open(ports[0]);
        PcapHandle other = open(ports[1]);
        new Thread(() -> repeat(one, other)).start();
        repeat(other, one);
    }

    static void start(Host box) {
        box.start(List.of(
                Checkout.JAVA_HOME.resolve("bin/java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Pcap4jRepeater.class.getName(),
                "lan",
                "wan"));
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

    private static void repeat(PcapHandle from, PcapHandle to) {
        RawPacketListener forward = frame -> {
            try {
                to.sendPacket(frame);
            } catch (PcapNativeException | NotOpenException e) {
                System.err.println("dropped a frame: " + e.getMessage());
            }
        };
        try {
            from.loop(-1, forward);
        } catch (PcapNativeException | NotOpenException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
