package org.refrain.lab;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.refrain.common.settings.LinkSettings;

/** Makes and recognises the few kinds of raw frame that tests need, apart from the code under test. */
public final class Frames {
    public static final int CUSTOMER_TAG = 0x8100_0000;
    public static final int SERVICE_TAG = 0x88A8_0000;
    public static final int UDP_HEADERS_BYTES = 42;
    public static final int ETHER_TYPE_OFFSET = 12;

    private static final byte[] ADDRESSES = HexFormat.of().parseHex("020000000002" + "020000000001");
    private static final int ADDRESS_BYTES = 6;
    private static final int IP_HEADER_BYTES = 20;
    private static final int UDP_HEADER_BYTES = 8;

    private Frames() {}

    /** UDP without a checksum, between two stations that do not exist. Each tag is its type and its VLAN. */
    public static byte[] udp(byte[] payload, int... tags) {
        ByteBuffer packet = ByteBuffer.allocate(IP_HEADER_BYTES + UDP_HEADER_BYTES + payload.length);
        packet.putShort((short) 0x4500).putShort((short) packet.capacity()).putInt(0);
        packet.put((byte) 64)
                .put((byte) 17)
                .putShort((short) 0)
                .putInt(0xC6336401)
                .putInt(0xC6336402);
        int sum = 0;
        for (int at = 0; at < IP_HEADER_BYTES; at += Short.BYTES) {
            sum += packet.getChar(at);
        }
        packet.putShort(10, (short) ~(sum % 0xFFFF));
        packet.putShort((short) 4000).putShort((short) 4001).putShort((short) (UDP_HEADER_BYTES + payload.length));
        return ethernet(0x0800, packet.putShort((short) 0).put(payload).array(), tags);
    }

    public static byte[] ethernet(int etherType, byte[] body, int... tags) {
        ByteBuffer frame =
                ByteBuffer.allocate(ADDRESSES.length + tags.length * Integer.BYTES + Short.BYTES + body.length);
        frame.put(ADDRESSES);
        Arrays.stream(tags).forEach(frame::putInt);
        return frame.putShort((short) etherType).put(body).array();
    }

    /** The same frame, going the other way. */
    public static byte[] turnedRound(byte[] frame) {
        return ByteBuffer.wrap(frame.clone())
                .put(frame, ADDRESS_BYTES, ADDRESS_BYTES)
                .put(frame, 0, ADDRESS_BYTES)
                .array();
    }

    /** Whether the frame has just these tags, and then Refrain's EtherType. */
    public static boolean isRefrainsUnder(byte[] frame, int... tags) {
        byte[] header = ethernet(LinkSettings.DEFAULT_ETHER_TYPE, new byte[0], tags);
        return frame.length >= header.length
                && Arrays.equals(frame, ETHER_TYPE_OFFSET, header.length, header, ETHER_TYPE_OFFSET, header.length);
    }

    public static int etherType(byte[] frame) {
        return ByteBuffer.wrap(frame).getChar(ETHER_TYPE_OFFSET);
    }

    public static boolean isUnicast(byte[] frame) {
        return (frame[0] & 1) == 0;
    }

    /** Whether an untagged frame is a user's frame in protocol 1's encoding, or a datagram of protocol 2. */
    public static boolean isEncoded(byte[] frame) {
        return isUnicast(frame) && etherType(frame) == LinkSettings.DEFAULT_ETHER_TYPE;
    }
}
