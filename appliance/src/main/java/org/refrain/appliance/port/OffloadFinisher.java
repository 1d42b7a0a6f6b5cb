package org.refrain.appliance.port;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.Layout;
import org.refrain.common.segment.HeaderStack;
import org.refrain.common.segment.InternetChecksum;
import org.refrain.common.segment.SctpChecksum;
import org.refrain.common.segment.Segmenter;

/** Does what a frame's {@link Offloads} ask of a NIC, and nothing else. */
final class OffloadFinisher {
    /** At the largest MTU that Linux allows. */
    private static final int MAX_WIRE_BYTES = 0xFFFF + Ethernet.HEADER_BYTES + Ethernet.MAX_TAGS * Ethernet.TAG_BYTES;

    private static final int TCP_HEADER_BYTES = 20;
    private static final int UDP_HEADER_BYTES = 8;

    private final MergedHeaders headers = new MergedHeaders();
    private final Segmenter segmenter = new Segmenter(headers.stack());
    private final SctpChecksum sctp = new SctpChecksum();
    private final Frame segment = new Frame(MAX_WIRE_BYTES);

    /** Emits what a wire would carry, and returns how many frames that is: 0 if it cannot be done. Alters the frame. */
    int finish(Frame frame, Offloads offloads, FrameSink sink) {
        if (offloads.isMerged()) {
            return cut(frame, offloads, sink);
        }
        if (frame.length() > MAX_WIRE_BYTES || (offloads.needsChecksum() && !fillChecksum(frame, offloads))) {
            return 0;
        }
        sink.accept(frame);
        return 1;
    }

    /** The checksum of a tunnel around it already allows for the result. */
    private boolean fillChecksum(Frame frame, Offloads offloads) {
        byte[] bytes = frame.bytes();
        int start = offloads.checksumStart();
        int field = start + offloads.checksumOffset();
        if (field + 2 > frame.length()) {
            return false;
        }
        // A virtio header has no mark for a CRC, but only SCTP asks for that place and leaves no sum in it.
        if (offloads.checksumOffset() == SctpChecksum.FIELD_OFFSET
                && SctpChecksum.isBlank(bytes, start, frame.length())) {
            sctp.fill(bytes, start, frame.length());
        } else {
            InternetChecksum.fillNonZero(bytes, field, start, frame.length(), Bytes.u16(bytes, field));
        }
        return true;
    }

    private int cut(Frame frame, Offloads offloads, FrameSink sink) {
        boolean tcp = offloads.isMergedTcp();
        if (!(tcp || offloads.isMergedUdp()) || offloads.segmentBytes() == 0 || !findHeaders(frame, offloads)) {
            return 0;
        }
        byte[] bytes = frame.bytes();
        int end = frame.length();
        int transport = headers.transport();
        int payload = transport + (tcp ? tcpHeaderBytes(frame, transport) : UDP_HEADER_BYTES);
        if (payload == transport || Math.min(end, payload + offloads.segmentBytes()) > MAX_WIRE_BYTES) {
            return 0;
        }
        long pseudoHeader = offloads.needsChecksum()
                ? Bytes.u16(bytes, transport + (tcp ? 16 : 6))
                : InternetChecksum.pseudoHeader(bytes, headers.ip(), protocol(offloads), transport, end);
        int count = segmenter.load(bytes, payload, end, offloads.segmentBytes());
        if (tcp) {
            segmenter.asTcp(transport, pseudoHeader, offloads.hasClassicEcn());
        } else {
            headers.stack().add(HeaderStack.Kind.UDP, transport);
            segmenter.asUdp(transport, pseudoHeader);
        }
        for (int index = 0; index < count; index++) {
            sink.accept(segment.setLength(segmenter.cut(index, segment.bytes())));
        }
        return count;
    }

    private boolean findHeaders(Frame frame, Offloads offloads) {
        int stated = offloads.needsChecksum() ? offloads.checksumStart() : MergedHeaders.UNSTATED;
        if (!headers.find(frame, protocol(offloads), stated)) {
            return false;
        }
        int option = Segmenter.JUMBOGRAM_OPTION_BYTES;
        return !Segmenter.removeJumbogramOption(frame.bytes(), headers.ip(), frame.length())
                || headers.find(
                        frame.setLength(frame.length() - option), protocol(offloads), headers.transport() - option);
    }

    private static int protocol(Offloads offloads) {
        return offloads.isMergedTcp() ? Layout.TCP : Layout.UDP;
    }

    /** 0 if the header is malformed. */
    private static int tcpHeaderBytes(Frame frame, int tcp) {
        int left = frame.length() - tcp;
        int stated = left < TCP_HEADER_BYTES ? 0 : (Bytes.u8(frame.bytes(), tcp + 12) >> 4) * 4;
        return stated < TCP_HEADER_BYTES || stated > left ? 0 : stated;
    }
}
