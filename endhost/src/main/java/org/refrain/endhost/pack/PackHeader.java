package org.refrain.endhost.pack;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.refrain.common.Failure;

/**
 * The start of a packed file; docs/pack.md gives the layout.
 *
 * @param windowLog the base 2 logarithm of LZMA's window
 * @param references in the order in which they prime LZMA
 */
record PackHeader(int windowLog, List<Reference> references) {
    static final int MIN_WINDOW_LOG = 12;
    static final int MAX_WINDOW_LOG = 26;
    static final int MAX_REFERENCES = 255;

    private static final byte[] MAGIC = {'R', 'F', 'P'};
    private static final int VERSION = 1;
    private static final int MAX_NAME_CHARS = 200;
    private static final int MAX_NAMES_BYTES = 0xFFFF;

    /** The content decides. The name says where to look first, and what to ask for when the content is gone. */
    record Reference(long contentId, String name) {}

    byte[] toBytes() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.write(MAGIC);
        out.writeByte(VERSION);
        out.writeByte(windowLog);
        out.writeByte(references.size());
        for (Reference reference : references) {
            out.writeLong(reference.contentId());
        }
        byte[] names = references.isEmpty() ? new byte[0] : deflateNames();
        out.writeShort(names.length);
        out.write(names);
        CRC32C check = new CRC32C();
        check.update(bytes.toByteArray());
        out.writeInt((int) check.getValue());
        return bytes.toByteArray();
    }

    static PackHeader read(InputStream source, Path file) throws IOException {
        CRC32C check = new CRC32C();
        DataInputStream in = new DataInputStream(new CheckedInputStream(source, check));
        if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
            throw new Failure(file + " is not a packed file", "give a file that 'refrain pack' wrote");
        }
        int version = in.readUnsignedByte();
        if (version != VERSION) {
            throw new Failure(
                    file + " has format version " + version + " and this release reads " + VERSION,
                    "upgrade Refrain, or copy the file again if it is damaged");
        }
        int windowLog = in.readUnsignedByte();
        long[] ids = new long[in.readUnsignedByte()];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = in.readLong();
        }
        byte[] deflatedNames = in.readNBytes(in.readUnsignedShort());
        if ((int) check.getValue() != in.readInt() || windowLog < MIN_WINDOW_LOG || windowLog > MAX_WINDOW_LOG) {
            throw new IOException("its header fails its check");
        }
        List<String> names = ids.length == 0 ? List.of() : inflateNames(deflatedNames);
        if (names.size() != ids.length) {
            throw new IOException("its header does not name every reference");
        }
        return new PackHeader(
                windowLog,
                IntStream.range(0, ids.length)
                        .mapToObj(i -> new Reference(ids[i], names.get(i)))
                        .toList());
    }

    private byte[] deflateNames() throws IOException {
        String names = references.stream().map(each -> shorten(each.name())).collect(Collectors.joining("\0"));
        ByteArrayOutputStream deflated = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
        try (DeflaterOutputStream out = new DeflaterOutputStream(deflated, deflater)) {
            out.write(names.getBytes(StandardCharsets.UTF_8));
        } finally {
            deflater.end();
        }
        return deflated.toByteArray();
    }

    /** Keeps the end of a long name, so that all the names fit their 16-bit length. */
    private static String shorten(String name) {
        String end = name.substring(Math.max(0, name.length() - MAX_NAME_CHARS));
        while (end.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_CHARS) {
            end = end.substring(1);
        }
        return end;
    }

    private static List<String> inflateNames(byte[] deflated) throws IOException {
        Inflater inflater = new Inflater(true);
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(deflated), inflater)) {
            return List.of(new String(in.readNBytes(MAX_NAMES_BYTES), StandardCharsets.UTF_8).split("\0", -1));
        } finally {
            inflater.end();
        }
    }
}
