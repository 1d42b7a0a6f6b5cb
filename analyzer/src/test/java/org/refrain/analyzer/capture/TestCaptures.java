package org.refrain.analyzer.capture;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Writes capture files for tests. */
public final class TestCaptures {
    public static final long START_NS = 1_700_000_000_000_000_000L;
    public static final long STEP_NS = 1_000_000;

    private TestCaptures() {}

    public static byte[] pcap(List<byte[]> frames) {
        return pcap(ByteOrder.LITTLE_ENDIAN, false, 1, frames);
    }

    public static byte[] pcap(ByteOrder order, boolean nanoseconds, int linkType, List<byte[]> packets) {
        List<byte[]> parts = new ArrayList<>(List.of(pcapHeader(order, nanoseconds, linkType)));
        for (int i = 0; i < packets.size(); i++) {
            parts.add(pcapRecord(order, nanoseconds, START_NS + i * STEP_NS, packets.get(i), packets.get(i).length));
        }
        return join(parts.toArray(byte[][]::new));
    }

    public static byte[] pcapHeader(ByteOrder order, boolean nanoseconds, int linkType) {
        ByteBuffer header = ByteBuffer.allocate(24).order(order).putInt(nanoseconds ? 0xA1B23C4D : 0xA1B2C3D4);
        return header.putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(262144)
                .putInt(linkType)
                .array();
    }

    public static byte[] pcapRecord(ByteOrder order, boolean nanoseconds, long timeNs, byte[] packet, int original) {
        ByteBuffer record = ByteBuffer.allocate(16 + packet.length).order(order);
        record.putInt((int) (timeNs / 1_000_000_000)).putInt((int) (timeNs % 1_000_000_000 / (nanoseconds ? 1 : 1000)));
        return record.putInt(packet.length).putInt(original).put(packet).array();
    }

    public static byte[] pcapng(ByteOrder order, String comment, List<byte[]> frames) {
        List<byte[]> parts = new ArrayList<>(List.of(section(order, comment), port(order, 1, 9)));
        for (int i = 0; i < frames.size(); i++) {
            parts.add(packet(order, 0, START_NS + i * STEP_NS, frames.get(i)));
        }
        return join(parts.toArray(byte[][]::new));
    }

    /** A pcapng file with these flags on its packets: 1 for inbound, 2 for outbound. */
    public static byte[] marked(ByteOrder order, List<byte[]> frames, int... flags) {
        List<byte[]> parts = new ArrayList<>(List.of(section(order, ""), port(order, 1, 9)));
        for (int i = 0; i < frames.size(); i++) {
            byte[] plain = packet(order, 0, START_NS + i * STEP_NS, frames.get(i));
            ByteBuffer body = ByteBuffer.allocate(plain.length - 4).order(order).put(plain, 8, plain.length - 12);
            parts.add(block(6, body.putShort((short) 2).putShort((short) 4).putInt(flags[i])));
        }
        return join(parts.toArray(byte[][]::new));
    }

    static byte[] section(ByteOrder order, String comment) {
        byte[] text = comment.getBytes(StandardCharsets.UTF_8);
        ByteBuffer body = ByteBuffer.allocate(20 + text.length).order(order);
        body.putInt(0x1A2B3C4D).putShort((short) 1).putShort((short) 0).putLong(-1);
        return block(
                0x0A0D0D0A,
                body.putShort((short) 1).putShort((short) text.length).put(text));
    }

    static byte[] port(ByteOrder order, int linkType, int resolution) {
        ByteBuffer body = ByteBuffer.allocate(13).order(order);
        body.putShort((short) linkType).putShort((short) 0).putInt(0);
        return block(1, body.putShort((short) 9).putShort((short) 1).put((byte) resolution));
    }

    static byte[] packet(ByteOrder order, int port, long ticks, byte[] packet) {
        ByteBuffer body = ByteBuffer.allocate(20 + packet.length).order(order);
        body.putInt(port).putInt((int) (ticks >>> 32)).putInt((int) ticks);
        return block(6, body.putInt(packet.length).putInt(packet.length).put(packet));
    }

    static byte[] block(int type, ByteBuffer body) {
        int length = 12 + (body.capacity() + 3) / 4 * 4;
        ByteBuffer block = ByteBuffer.allocate(length).order(body.order());
        return block.putInt(type)
                .putInt(length)
                .put(body.array())
                .putInt(length - 4, length)
                .array();
    }

    public static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }

    public static byte[] compress(String tool, byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = switch (tool) {
            case "gzip" -> new GZIPOutputStream(packed);
            case "zstd" -> new ZstdOutputStream(packed);
            case "xz" -> new XZOutputStream(packed, new LZMA2Options(0));
            case "lz4" -> new FramedLZ4CompressorOutputStream(packed);
            default -> new BZip2CompressorOutputStream(packed, 1);
        }) {
            out.write(plain);
        }
        return packed.toByteArray();
    }
}
