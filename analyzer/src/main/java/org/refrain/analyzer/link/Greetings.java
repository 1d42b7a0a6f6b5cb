package org.refrain.analyzer.link;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;

/**
 * Makes the hosts of one LAN speak before they are spoken to. A real host has answered ARP by then, which is how its box
 * knows it, but a capture may start later or hold only one direction. Greetings stay off the simulated WAN.
 */
final class Greetings {
    private static final long BROADCAST = 0xFF_FF_FF_FF_FF_FFL;
    private static final long GROUP_BIT = 0x01_00_00_00_00_00L;
    private static final long REPEAT_NS = 600 * Moment.SECOND;
    private static final int REMEMBERED_HOSTS = 4096;
    /** ARP's EtherType, and then what no ARP packet holds. */
    private static final byte[] BODY = Arrays.copyOf(
            "\010\006a simulated host says hello".getBytes(StandardCharsets.US_ASCII),
            Ethernet.MIN_FRAME_BYTES - Ethernet.ADDRESSES_BYTES);

    private final Map<Long, Long> greetedNs = new LRUMap<>(REMEMBERED_HOSTS);
    private final Frame greeting = new Frame(Ethernet.MIN_FRAME_BYTES).setLength(Ethernet.MIN_FRAME_BYTES);

    Greetings() {
        System.arraycopy(BODY, 0, greeting.bytes(), Ethernet.ADDRESSES_BYTES, BODY.length);
    }

    static boolean isGreeting(Frame frame) {
        return frame.length() == Ethernet.MIN_FRAME_BYTES
                && Arrays.equals(frame.bytes(), Ethernet.ADDRESSES_BYTES, frame.length(), BODY, 0, BODY.length);
    }

    /** The greeting from the frame's destination, if one is due. */
    @Nullable
    Frame before(Frame frame, long nowNs) {
        long host = frame.length() < Ethernet.HEADER_BYTES ? BROADCAST : Ethernet.destination(frame);
        Long lastNs = greetedNs.get(host);
        if ((host & GROUP_BIT) != 0 || (lastNs != null && nowNs - lastNs < REPEAT_NS)) {
            return null;
        }
        greetedNs.put(host, nowNs);
        Ethernet.putAddresses(greeting.bytes(), BROADCAST, host);
        return greeting;
    }
}
