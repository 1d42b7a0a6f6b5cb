package org.refrain.analyzer.capture;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.refrain.common.frame.Bytes;

/** The block format: sections, each with its own byte order and interfaces. */
final class Pcapng implements Container {
    static final int SECTION = 0x0A0D0D0A;

    private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
    private static final int INTERFACE = 1;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;

    private static final int COMMENT = 1;
    private static final int PACKET_FLAGS = 2;
    private static final int TIME_RESOLUTION = 9;
    private static final int FCS_LENGTH = 13;
    private static final int TIME_OFFSET = 14;

    private static final int MAX_BLOCK_BYTES = 1 << 27;
    private static final int MAX_INTERFACES = 1 << 16;
    private static final int MAX_COMMENT_BYTES = 1000;

    private final Input input;
    private final List<Interface> interfaces = new ArrayList<>();
    private String comment = "";
    private long bodyEnd;

    Pcapng(Input input) {
        this.input = input;
    }

    @Override
    public boolean read(Packet packet) throws IOException {
        while (input.has(1)) {
            if (readBlock(packet)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String comment() {
        return comment;
    }

    private boolean readBlock(Packet packet) throws IOException {
        long start = input.position();
        if (input.peek(0) == SECTION) {
            input.order(input.peek(8) == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        }
        int type = (int) input.u32();
        long length = input.u32();
        if (length < 12 || length > MAX_BLOCK_BYTES) {
            throw BadCapture.damaged(start, "a block claims a length of " + length + " bytes");
        }
        // Some old writers leave the padding out of the length.
        bodyEnd = start + aligned(length) - 4;
        switch (type) {
            case SECTION -> readSection();
            case INTERFACE -> readInterface();
            case ENHANCED_PACKET -> readPacket(packet, input.u32());
            case OLD_PACKET -> readOldPacket(packet);
            case SIMPLE_PACKET -> readSimplePacket(packet);
            default -> {}
        }
        requireInBlock(0);
        input.skipTo(bodyEnd);
        if (aligned(input.u32()) != aligned(length)) {
            throw BadCapture.damaged(start, "a block's two length fields differ");
        }
        return type == ENHANCED_PACKET || type == OLD_PACKET || type == SIMPLE_PACKET;
    }

    private void readSection() throws IOException {
        if (input.u32() != BYTE_ORDER_MAGIC) {
            throw BadCapture.damaged(input.position(), "a section has no byte-order mark");
        }
        int version = input.u16();
        if (version != 1) {
            throw new BadCapture("is pcapng of the unknown version " + version, "convert it with 'editcap -F pcap'");
        }
        input.skipTo(input.position() + 10);
        interfaces.clear();
        readOptions((code, length) -> {
            if (code == COMMENT && comment.isEmpty()) {
                comment = new String(bytes(Math.min(length, MAX_COMMENT_BYTES)), StandardCharsets.UTF_8);
            }
        });
    }

    private void readInterface() throws IOException {
        if (interfaces.size() == MAX_INTERFACES) {
            throw BadCapture.damaged(input.position(), "a section has over " + MAX_INTERFACES + " interfaces");
        }
        Interface port = new Interface();
        port.linkType = input.u16();
        input.u16();
        port.snapLength = input.u32();
        readOptions((code, length) -> {
            if (code == TIME_RESOLUTION && length == 1) {
                int resolution = bytes(1)[0];
                port.tickNs = 1e9 / Math.pow(resolution < 0 ? 2 : 10, resolution & 0x7F);
            } else if (code == TIME_OFFSET && length == Long.BYTES) {
                port.offsetNs = input.i64() * 1_000_000_000;
            } else if (code == FCS_LENGTH && length == 1) {
                // Writers disagree on whether this counts bits or bytes.
                int fcs = Bytes.u8(bytes(1), 0);
                port.fcsBytes = fcs < Byte.SIZE ? fcs : fcs / Byte.SIZE;
            }
        });
        interfaces.add(port);
    }

    private void readOldPacket(Packet packet) throws IOException {
        int index = input.u16();
        input.u16();
        readPacket(packet, index);
    }

    private void readPacket(Packet packet, long interfaceIndex) throws IOException {
        Interface port = interfaceAt(interfaceIndex);
        long ticks = input.u32() << 32 | input.u32();
        long captured = input.u32();
        long original = input.u32();
        requireInBlock(captured);
        packet.read(input, port.linkType, captured, original, port.fcsBytes);
        packet.setTimeNs(port.timeNs(ticks));
        input.skipTo(input.position() + aligned(captured) - captured);
        readOptions((code, length) -> {
            if (code == PACKET_FLAGS && length == Integer.BYTES) {
                packet.mark(heading(input.u32()));
            }
        });
    }

    private static Packet.Heading heading(long flags) {
        return switch ((int) (flags & 3)) {
            case 1 -> Packet.Heading.RECEIVED;
            case 2 -> Packet.Heading.SENT;
            default -> Packet.Heading.UNKNOWN;
        };
    }

    /** Such a block has no time, so the packet keeps that of the one before. */
    private void readSimplePacket(Packet packet) throws IOException {
        Interface port = interfaceAt(0);
        long original = input.u32();
        long captured = port.snapLength == 0 ? original : Math.min(original, port.snapLength);
        requireInBlock(captured);
        packet.read(input, port.linkType, captured, original, port.fcsBytes);
    }

    private Interface interfaceAt(long index) throws BadCapture {
        if (index >= interfaces.size()) {
            throw BadCapture.damaged(input.position(), "a packet names the undeclared interface " + index);
        }
        return interfaces.get((int) index);
    }

    private void readOptions(OptionReader reader) throws IOException {
        while (input.position() + 4 <= bodyEnd) {
            int code = input.u16();
            int length = input.u16();
            long end = input.position() + aligned(length);
            if (code == 0 || end > bodyEnd) {
                return;
            }
            reader.read(code, length);
            input.skipTo(end);
        }
    }

    private byte[] bytes(int count) throws IOException {
        byte[] bytes = new byte[count];
        input.read(bytes, 0, count);
        return bytes;
    }

    private void requireInBlock(long count) throws BadCapture {
        if (input.position() + count > bodyEnd) {
            throw BadCapture.damaged(input.position(), "a block's length is too short for its content");
        }
    }

    private static long aligned(long length) {
        return (length + 3) & ~3L;
    }

    private interface OptionReader {
        void read(int code, int length) throws IOException;
    }

    private static final class Interface {
        int linkType;
        long snapLength;
        int fcsBytes;
        long offsetNs;
        double tickNs = 1000;

        /** Exact for the usual resolutions, where a double would round to a quarter of a microsecond. */
        long timeNs(long ticks) {
            return offsetNs + (tickNs >= 1 && tickNs % 1 == 0 ? ticks * (long) tickNs : (long) (ticks * tickNs));
        }
    }
}
