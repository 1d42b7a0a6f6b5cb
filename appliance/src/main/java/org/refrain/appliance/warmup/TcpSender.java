package org.refrain.appliance.warmup;

import java.nio.ByteBuffer;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.Layout;
import org.refrain.common.segment.HeaderStack;
import org.refrain.common.segment.InternetChecksum;
import org.refrain.common.segment.Segmenter;

/** Makes the frames of one direction of a TCP connection, by cutting merged frames as a port does. */
final class TcpSender {
    static final int SEGMENT_BYTES = 1448;

    private static final int IP = Ethernet.HEADER_BYTES;
    private static final int TCP = IP + 20;
    private static final int PAYLOAD = TCP + 32;

    private final int source;
    private final int destination;
    private final HeaderStack headers = new HeaderStack();
    private final Segmenter segmenter = new Segmenter(headers);
    private final ByteBuffer merged = ByteBuffer.allocate(1 << 16);
    private final Frame segment = new Frame(PAYLOAD + SEGMENT_BYTES);
    private int sequence;
    private int identification;
    private int timestamp;

    /** The hosts' numbers give their addresses and ports. */
    TcpSender(int source, int destination) {
        this.source = source;
        this.destination = destination;
        headers.add(HeaderStack.Kind.IPV4, IP);
    }

    int sequence() {
        return sequence;
    }

    void send(byte[] payload, int acknowledged, FrameSink sink) {
        writeHeaders(acknowledged);
        int end = merged.put(payload).position();
        int count = segmenter.load(merged.array(), PAYLOAD, end, SEGMENT_BYTES);
        segmenter.asTcp(TCP, InternetChecksum.pseudoHeader(merged.array(), IP, Layout.TCP, TCP, end), false);
        for (int index = 0; index < count; index++) {
            sink.accept(segment.setLength(segmenter.cut(index, segment.bytes())));
        }
        sequence += payload.length;
        identification += count;
    }

    private void writeHeaders(int acknowledged) {
        merged.clear();
        merged.putInt(0x0200_0000).putShort((short) destination);
        merged.putInt(0x0200_0000).putShort((short) source).putShort((short) Ethernet.IPV4);
        // Don't fragment, a TTL of 64, and addresses from the range for documentation.
        merged.putInt(0x4500_0000).putShort((short) identification).putShort((short) 0x4000);
        merged.putInt(0x4006_0000).putInt(0xC000_0200 + source).putInt(0xC000_0200 + destination);
        merged.putShort((short) (8000 + source)).putShort((short) (8000 + destination));
        // ACK and PSH, or ACK alone, then the window and the timestamps option.
        merged.putInt(sequence).putInt(acknowledged).putInt(source < destination ? 0x8018_0200 : 0x8010_0200);
        merged.putInt(0).putInt(0x0101_080A).putInt(++timestamp).putInt(timestamp / 2);
    }
}
