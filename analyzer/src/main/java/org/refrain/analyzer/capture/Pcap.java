package org.refrain.analyzer.capture;

import java.io.IOException;
import java.nio.ByteOrder;

/** The classic format: a file header, then a small header before each packet. */
final class Pcap implements Container {
    private static final int MICROSECONDS = 0xA1B2C3D4;
    private static final int NANOSECONDS = 0xA1B23C4D;
    /** Written by some routers' tcpdump, with eight more bytes in each record header. */
    private static final int MODIFIED = 0xA1B2CD34;

    private static final int HAS_FCS = 1 << 26;

    private final Input input;
    private int magic;
    private int linkType;
    private int fcsBytes;

    Pcap(Input input) {
        this.input = input;
    }

    static boolean startsWith(int word) {
        return isMagic(word) || isMagic(Integer.reverseBytes(word));
    }

    private static boolean isMagic(int word) {
        return word == MICROSECONDS || word == NANOSECONDS || word == MODIFIED;
    }

    @Override
    public boolean read(Packet packet) throws IOException {
        // Files joined with cat have a header in mid-stream.
        while (magic == 0 || atFileHeader()) {
            readFileHeader();
        }
        if (!input.has(1)) {
            return false;
        }
        long seconds = input.u32();
        long fraction = input.u32();
        long captured = input.u32();
        long original = input.u32();
        if (magic == MODIFIED) {
            input.i64();
        }
        packet.read(input, linkType, captured, original, fcsBytes);
        packet.setTimeNs(seconds * 1_000_000_000 + fraction * (magic == NANOSECONDS ? 1 : 1000));
        return true;
    }

    private boolean atFileHeader() throws IOException {
        return startsWith(input.peek(0)) && (input.peek(4) == 0x00020004 || input.peek(4) == 0x02000400);
    }

    private void readFileHeader() throws IOException {
        long start = input.position();
        input.order(isMagic(input.peek(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        magic = (int) input.u32();
        input.skipTo(start + 20);
        long link = input.u32();
        linkType = (int) (link & 0xFFFF);
        fcsBytes = (link & HAS_FCS) == 0 ? 0 : (int) (link >>> 28) * 2;
    }
}
