package org.refrain.common.segment;

/** Cuts a merged TCP or UDP frame as Linux's software segmentation does. One instance is reused from frame to frame. */
public final class Segmenter {
    public static final int JUMBOGRAM_OPTION_BYTES = 8;

    private static final int UDP = 17;
    private static final int FIN_AND_PUSH = 0x09;
    private static final int WINDOW_REDUCED = 0x80;

    private final HeaderStack headers;
    private byte[] merged = new byte[0];
    private int payloadStart;
    private int payloadEnd;
    private int segmentBytes;
    private int transport;
    private long pseudoHeaderWithoutLength;
    private boolean tcp;
    private int firstOnlyFlags;

    /** The caller fills the stack anew for each frame. */
    public Segmenter(HeaderStack headers) {
        this.headers = headers;
    }

    /** Linux marks IPv6 frames above 64 KB with a hop-by-hop option that is not meant for the wire. */
    public static boolean removeJumbogramOption(byte[] bytes, int ip, int end) {
        boolean present = bytes[ip] >> 4 == 6
                && ip + 48 <= end
                && Words.get(bytes, ip + 4) == 0
                && bytes[ip + 6] == 0
                && bytes[ip + 41] == 0
                && Words.get(bytes, ip + 42) == 0xC204;
        if (present) {
            bytes[ip + 6] = bytes[ip + 40];
            System.arraycopy(bytes, ip + 48, bytes, ip + 40, end - ip - 48);
        }
        return present;
    }

    /** Takes the next frame, and returns how many segments it makes. */
    public int load(byte[] bytes, int newPayloadStart, int newPayloadEnd, int newSegmentBytes) {
        merged = bytes;
        payloadStart = newPayloadStart;
        payloadEnd = newPayloadEnd;
        segmentBytes = newSegmentBytes;
        return Math.max(1, (payloadEnd - payloadStart + segmentBytes - 1) / segmentBytes);
    }

    /**
     * Says that the loaded frame is TCP.
     *
     * @param pseudoHeader its sum, for the merged length
     * @param classicEcn CWR then goes on the first segment only; to Accurate ECN it is a bit of a counter, and stays
     */
    public void asTcp(int offset, long pseudoHeader, boolean classicEcn) {
        setTransport(offset, pseudoHeader, true);
        firstOnlyFlags = classicEcn ? WINDOW_REDUCED : 0;
    }

    /** Says that the loaded frame is UDP, whose header is in the stack too. */
    public void asUdp(int offset, long pseudoHeader) {
        setTransport(offset, pseudoHeader, false);
    }

    private void setTransport(int offset, long pseudoHeader, boolean isTcp) {
        transport = offset;
        pseudoHeaderWithoutLength = pseudoHeader + 0xFFFF - InternetChecksum.fold((long) payloadEnd - offset);
        tcp = isTcp;
    }

    /** Writes one finished segment, and returns its length. */
    public int cut(int index, byte[] segment) {
        int offset = index * segmentBytes;
        int left = payloadEnd - payloadStart - offset;
        int end = payloadStart + Math.min(segmentBytes, left);
        System.arraycopy(merged, 0, segment, 0, payloadStart);
        System.arraycopy(merged, payloadStart + offset, segment, payloadStart, end - payloadStart);
        if (tcp) {
            int sequence = (Words.get(segment, transport + 4) << 16 | Words.get(segment, transport + 6)) + offset;
            Words.put(segment, transport + 4, sequence >>> 16);
            Words.put(segment, transport + 6, sequence);
            int cleared = (left > segmentBytes ? FIN_AND_PUSH : 0) | (index > 0 ? firstOnlyFlags : 0);
            segment[transport + 13] &= (byte) ~cleared;
            InternetChecksum.fill(segment, transport + 16, transport, end, pseudoHeaderWithoutLength + end - transport);
        }
        for (int header = headers.size() - 1; header >= 0; header--) {
            rewrite(header, segment, end, index);
        }
        return end;
    }

    private void rewrite(int header, byte[] segment, int end, int index) {
        int at = headers.offset(header);
        switch (headers.kind(header)) {
            case IPV4 -> {
                Words.put(segment, at + 2, end - at);
                Words.put(segment, at + 4, Words.get(segment, at + 4) + index);
                InternetChecksum.fill(segment, at + 10, at, at + (segment[at] & 0xF) * 4, 0);
            }
            case IPV6 -> Words.put(segment, at + 4, end - at - 40);
            case UDP -> {
                Words.put(segment, at + 4, end - at);
                if (Words.get(segment, at + 6) != 0) {
                    long pseudoHeader = at == transport
                            ? pseudoHeaderWithoutLength + end - at
                            : InternetChecksum.pseudoHeader(segment, headers.offset(header - 1), UDP, at, end);
                    InternetChecksum.fillNonZero(segment, at + 6, at, end, pseudoHeader);
                }
            }
            case GRE -> {
                if (segment[at] < 0) {
                    InternetChecksum.fill(segment, at + 4, at, end, 0);
                }
            }
            case GTP -> Words.put(segment, at + 2, end - at - 8);
            case PPPOE -> Words.put(segment, at + 4, end - at - 6);
        }
    }
}
