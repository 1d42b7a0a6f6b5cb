package org.refrain.appliance.port;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.segment.InternetChecksum;

/** Merges frames and cuts them again. KernelBridgeIT holds the cutting, and the merging too, to the kernel's. */
class MergerTest {
    private static final int SEGMENT_BYTES = 1000;

    /** Sequence number and IPv4 identification are about to wrap. */
    enum Ip {
        V4("0800" + "45000000fffe400040060000c0000201c0000202"),
        V6("86dd" + "6000000000000640" + "20010db8000000000000000000000001" + "20010db8000000000000000000000002");

        final String headers;
        final int tcp;

        Ip(String header) {
            String untilTcp = "020000000002020000000001" + header;
            tcp = untilTcp.length() / 2;
            headers = untilTcp + "0050c000fffffc00000000018018020000000000" + "0101080a0000000100000002";
        }
    }

    private final OffloadingConnections connections = new OffloadingConnections();
    private final Merger merger = new Merger(connections);
    private int messages;

    @ParameterizedTest
    @EnumSource
    void segmentsAreMergedOnlyForAHostThatOffloadsAndWithinTheMtu(Ip ip) {
        List<byte[]> segments = segments(ip, 9500);
        merger.setMaxFrameBytes(1514);
        assertThat(messagesFor(segments)).isEqualTo(10);

        connections.onUnfinished(Frame.copyOf(segments.get(0)));
        assertThat(messagesFor(segments)).isEqualTo(1);
        assertThat(messagesFor(segments(ip, 100_000))).isEqualTo(2);

        merger.setMaxFrameBytes(segments.get(0).length - 1);
        assertThat(messagesFor(segments)).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource
    void whateverBitDiffersTheSameFramesComeOut(Ip ip) {
        merger.setMaxFrameBytes(1514);
        connections.onUnfinished(Frame.copyOf(segments(ip, 1).get(0)));
        for (int changed = 0; changed < 3; changed++) {
            for (int bit = 0; bit < (ip.tcp + 34) * Byte.SIZE; bit++) {
                List<byte[]> segments = segments(ip, 3 * SEGMENT_BYTES);
                byte[] frame = segments.get(changed);
                frame[bit / 8] ^= (byte) (1 << bit % 8);
                messagesFor(segments);
                mendChecksums(ip, frame);
                messagesFor(segments);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aChecksumOfZeroIsLeftAloneSinceItHasTwoForms(Ip ip) {
        merger.setMaxFrameBytes(1514);
        List<byte[]> segments = segments(ip, 3 * SEGMENT_BYTES);
        connections.onUnfinished(Frame.copyOf(segments.get(0)));
        byte[] middle = segments.get(1);
        Bytes.put16(middle, 200, InternetChecksum.fold((long) Bytes.u16(middle, 200) + Bytes.u16(middle, ip.tcp + 16)));
        mendChecksums(ip, middle);

        assertThat(Bytes.u16(middle, ip.tcp + 16)).isZero();
        assertThat(messagesFor(segments)).isEqualTo(3);
    }

    /** Also asserts that the messages are cut into the very same frames. */
    private int messagesFor(List<byte[]> frames) {
        List<byte[]> cut = new ArrayList<>();
        ByteBuffer message = newMessage();
        messages = 0;
        for (byte[] frame : frames) {
            if (merger.join(Frame.copyOf(frame))) {
                message.put(frame, merger.headerBytes(), frame.length - merger.headerBytes());
            } else {
                finish(message, cut);
                message = newMessage().put(frame);
                merger.begin(Frame.copyOf(frame));
            }
        }
        finish(message, cut);
        assertThat(cut).containsExactlyElementsOf(frames);
        return messages;
    }

    private void finish(ByteBuffer message, List<byte[]> cut) {
        if (message.position() > Offloads.HEADER_BYTES) {
            merger.finish(message, 0);
            cut(message, cut);
            messages++;
        }
    }

    private static List<byte[]> segments(Ip ip, int payloadBytes) {
        byte[] headers = HexFormat.of().parseHex(ip.headers);
        byte[] payload = new byte[payloadBytes];
        new SplittableRandom(1).nextBytes(payload);
        int pseudoHeader = InternetChecksum.fold(InternetChecksum.pseudoHeader(
                headers, TcpSegment.IP, Layout.TCP, ip.tcp, headers.length + payloadBytes));
        Bytes.put16(headers, ip.tcp + 16, pseudoHeader);
        ByteBuffer message = ByteBuffer.allocate(200 + payloadBytes).order(ByteOrder.nativeOrder());
        Offloads.writeMergedTcp(message, 0, ip == Ip.V4, ip.tcp, headers.length, SEGMENT_BYTES);
        List<byte[]> segments = new ArrayList<>();
        cut(message.position(Offloads.HEADER_BYTES).put(headers).put(payload), segments);
        return segments;
    }

    private static void cut(ByteBuffer message, List<byte[]> into) {
        Offloads offloads = new Offloads();
        offloads.read(message, 0, 0);
        int length = message.position() - Offloads.HEADER_BYTES;
        Frame frame = new Frame(length).set(message.array(), Offloads.HEADER_BYTES, length);
        new OffloadFinisher().finish(frame, offloads, segment -> into.add(segment.toByteArray()));
    }

    private static void mendChecksums(Ip ip, byte[] frame) {
        if (ip == Ip.V4) {
            InternetChecksum.fill(frame, TcpSegment.IPV4_CHECKSUM, TcpSegment.IP, ip.tcp, 0);
        }
        long pseudoHeader = InternetChecksum.pseudoHeader(frame, TcpSegment.IP, Layout.TCP, ip.tcp, frame.length);
        InternetChecksum.fill(frame, ip.tcp + 16, ip.tcp, frame.length, pseudoHeader);
    }

    private static ByteBuffer newMessage() {
        return ByteBuffer.allocate(66 << 10).order(ByteOrder.nativeOrder()).position(Offloads.HEADER_BYTES);
    }
}
