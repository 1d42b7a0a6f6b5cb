package org.refrain.endhost.pack;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** The stored form of a folder's index. It is only a cache: one that is damaged or of another version reads as empty. */
final class IndexFile {
    static final int MAX_WORDS = 1 << 14;

    private static final int MAGIC_AND_VERSION = 0x52464901;
    private static final int BUFFER_BYTES = 1 << 16;

    private IndexFile() {}

    /** The entries by name. */
    static Map<String, IndexEntry> read(Path file) {
        CRC32C check = new CRC32C();
        try (InputStream raw = Files.newInputStream(file)) {
            DataInputStream in =
                    new DataInputStream(new CheckedInputStream(new BufferedInputStream(raw, BUFFER_BYTES), check));
            if (in.readInt() != MAGIC_AND_VERSION) {
                return Map.of();
            }
            Map<String, IndexEntry> entries = new HashMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                IndexEntry entry =
                        new IndexEntry(in.readUTF(), in.readLong(), in.readLong(), in.readLong(), readVocabulary(in));
                entries.put(entry.name(), entry);
            }
            return (int) check.getValue() == in.readInt() ? entries : Map.of();
        } catch (IOException absentOrCut) {
            return Map.of();
        }
    }

    static void write(Collection<IndexEntry> entries, OutputStream sink) throws IOException {
        CRC32C check = new CRC32C();
        DataOutputStream out =
                new DataOutputStream(new CheckedOutputStream(new BufferedOutputStream(sink, BUFFER_BYTES), check));
        out.writeInt(MAGIC_AND_VERSION);
        out.writeInt(entries.size());
        for (IndexEntry entry : entries) {
            out.writeUTF(entry.name());
            out.writeLong(entry.size());
            out.writeLong(entry.modifiedNs());
            out.writeLong(entry.contentId());
            writeVocabulary(entry.vocabulary(), out);
        }
        out.writeInt((int) check.getValue());
        out.flush();
    }

    private static Vocabulary readVocabulary(DataInputStream in) throws IOException {
        int ceiling = in.readInt();
        int[] hashes = new int[in.readUnsignedShort()];
        byte[] bytes = new byte[hashes.length * Integer.BYTES];
        in.readFully(bytes);
        ByteBuffer.wrap(bytes).asIntBuffer().get(hashes);
        return new Vocabulary(hashes, ceiling);
    }

    private static void writeVocabulary(Vocabulary vocabulary, DataOutputStream out) throws IOException {
        int[] hashes = vocabulary.hashes();
        ByteBuffer bytes = ByteBuffer.allocate(hashes.length * Integer.BYTES);
        bytes.asIntBuffer().put(hashes);
        out.writeInt(vocabulary.ceiling());
        out.writeShort(hashes.length);
        out.write(bytes.array());
    }
}
