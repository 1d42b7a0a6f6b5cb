package org.refrain.appliance.state;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.refrain.appliance.linux.Libc;
import org.refrain.common.PrivateFile;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Region;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Units;

/**
 * A stored dictionary: a header of one page, then the dictionary's memory as it is. The dictionary checks its content
 * as it uses it, so the file needs no orderly shutdown.
 *
 * <pre>| version, 2 | "REFRAIN DICT\n\0", 14 | capacity, 8 | zeros | the dictionary, from byte 4096 on |</pre>
 */
final class StateFile {
    static final int HEADER_BYTES = 4096;
    private static final int VERSION = 1;
    private static final byte[] MAGIC = "REFRAIN DICT\n\0".getBytes(StandardCharsets.US_ASCII);
    private static final int MAGIC_AT = 2;
    private static final int CAPACITY_AT = 16;
    private static final int READ_WRITE = 2;

    private final Path path;
    private final long capacity;
    private final long regionBytes;

    StateFile(Path path, long capacity) {
        this.path = path;
        this.capacity = capacity;
        regionBytes = Dictionary.footprint(capacity);
    }

    /** Maps the file, starting it afresh if it is of no use. Throws if it cannot be had, or must be left alone. */
    Region open(Consumer<String> warnings) throws IOException {
        if (Files.exists(path)) {
            Optional<String> flaw = flaw();
            if (flaw.isEmpty()) {
                PrivateFile.restrict(path);
                return map();
            }
            warnings.accept(path + " " + flaw.get() + "; starting with an empty dictionary");
            Files.delete(path);
        }
        return create();
    }

    private Optional<String> flaw() throws IOException {
        byte[] header;
        try (InputStream in = Files.newInputStream(path)) {
            header = Arrays.copyOf(in.readNBytes(HEADER_BYTES), HEADER_BYTES);
        }
        boolean ours = Arrays.equals(header, MAGIC_AT, CAPACITY_AT, MAGIC, 0, MAGIC.length);
        if (ours && Bytes.u16(header, 0) > VERSION) {
            throw new IOException("it is from a newer version of Refrain, and is left alone");
        }
        if (ours && Bytes.i64(header, CAPACITY_AT) != capacity) {
            return Optional.of("was made for another --dictionary size");
        }
        boolean whole = Arrays.equals(header, header()) && Files.size(path) == HEADER_BYTES + regionBytes;
        return whole ? Optional.empty() : Optional.of("is damaged");
    }

    private byte[] header() {
        byte[] header = new byte[HEADER_BYTES];
        Bytes.put16(header, 0, VERSION);
        System.arraycopy(MAGIC, 0, header, MAGIC_AT, MAGIC.length);
        Bytes.put64(header, CAPACITY_AT, capacity);
        return header;
    }

    private Region create() throws IOException {
        PrivateFile.create(path);
        try {
            // Asking first keeps a file that cannot fit from filling the disk on its way.
            long free = Files.getFileStore(path).getUsableSpace();
            if (free < HEADER_BYTES + regionBytes) {
                throw new IOException("it needs " + Units.formatBytes(HEADER_BYTES + regionBytes)
                        + ", and the disk has " + Units.formatBytes(free) + " of free space");
            }
            Files.write(path, header());
            return map();
        } catch (IOException e) {
            Files.delete(path);
            throw e;
        }
    }

    private Region map() throws IOException {
        reserveBlocks();
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            return Region.map(file, HEADER_BYTES, regionBytes);
        }
    }

    /** A mapped page that the disk has no room for would kill the process when it is first written. */
    private void reserveBlocks() throws IOException {
        int descriptor = Libc.check(Libc.open(path.toString(), READ_WRITE | Libc.CLOEXEC), "open it");
        int error = Libc.posixFallocate(descriptor, 0, HEADER_BYTES + regionBytes);
        Libc.close(descriptor);
        if (error != 0) {
            throw new IOException(Libc.strerror(error));
        }
    }
}
