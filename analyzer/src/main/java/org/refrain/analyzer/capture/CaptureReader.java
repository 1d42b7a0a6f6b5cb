package org.refrain.analyzer.capture;

import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Failure;

/**
 * Streams the packets of one capture, plain or compressed. Whatever is wrong with it becomes a {@link Failure}, or a
 * warning if the packets so far are sound.
 *
 * <pre>{@code
 * try (CaptureReader reader = CaptureReader.open(path)) {
 *     while (reader.next()) {
 *         use(reader.packet().frame(), reader.packet().timeNs());
 *     }
 * }
 * }</pre>
 */
public final class CaptureReader implements AutoCloseable {
    /** This path stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    /** A file that starts with this many unsupported packets is refused without reading on. */
    private static final int PATIENCE_PACKETS = 100_000;

    private final String name;
    private final ReadableByteChannel source;
    private final Input stored;
    private final Packet packet = new Packet();
    private @Nullable ReadableByteChannel unpacked;
    private @Nullable Container container;
    private long packets;
    private long unsupported;
    private int unsupportedType;
    private boolean cutShort;

    private CaptureReader(String name, ReadableByteChannel source) {
        this.name = name;
        this.source = source;
        stored = new Input(source);
    }

    public static CaptureReader open(Path file) {
        if (file.equals(STANDARD_INPUT)) {
            return of("standard input", new FileInputStream(FileDescriptor.in));
        }
        if (Files.isDirectory(file)) {
            throw new Failure(file + " is a directory", "name the captures in it, such as " + file.resolve("*"));
        }
        try {
            return new CaptureReader(file.toString(), FileChannel.open(file));
        } catch (NoSuchFileException e) {
            throw new Failure(file + " does not exist", "check the name");
        } catch (AccessDeniedException e) {
            throw new Failure(file + " may not be read by this user", "change its owner or mode");
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Reads from a stream, and closes it when closed. */
    public static CaptureReader of(String name, InputStream stream) {
        return new CaptureReader(name, Channels.newChannel(stream));
    }

    /** Moves to the next record; false at the end. */
    public boolean next() {
        boolean found = !cutShort && read();
        if (found) {
            packets++;
            if (!packet.isSupported()) {
                unsupported++;
                unsupportedType = packet.linkType();
            }
        }
        if (packets > 0 && unsupported == packets && (!found || packets == PATIENCE_PACKETS)) {
            throw new Failure(
                    name + " has the unsupported " + LinkLayer.nameOfUnsupported(unsupportedType),
                    "capture on an Ethernet or IP interface, or with 'tcpdump -i any'");
        }
        return found;
    }

    public Packet packet() {
        return packet;
    }

    public String name() {
        return name;
    }

    /** The comment of a pcapng file, or nothing. It is the author's text, unchecked. */
    public String comment() {
        return container == null ? "" : container.comment();
    }

    /** How much of the file has been read, before decompression. */
    public long position() {
        return stored.position();
    }

    /** What the user should know about the records read so far. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (cutShort) {
            warnings.add(name + " ends in the middle of a record. The figures cover the " + packets
                    + " whole packets before it.");
        }
        if (unsupported > 0) {
            warnings.add(name + " has " + unsupported + " packets of an unsupported kind, such as "
                    + LinkLayer.nameOfUnsupported(unsupportedType) + ". They count as crossing unchanged.");
        }
        return warnings;
    }

    @Override
    public void close() {
        try (source) {
            if (unpacked != null) {
                unpacked.close();
            }
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    private boolean read() {
        try {
            if (container == null) {
                container = recognise();
            }
            return container.read(packet);
        } catch (EOFException e) {
            cutShort = true;
            return false;
        } catch (BadCapture e) {
            throw e.about(name);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    private Container recognise() throws IOException {
        Input input = stored;
        Packing packing = Packing.of(input.peek(0));
        if (packing != null) {
            unpacked = packing.unpack(stored);
            input = new Input(unpacked);
        }
        int magic = input.peek(0);
        if (magic == Pcapng.SECTION) {
            return new Pcapng(input);
        }
        // An empty file is what rotation leaves when nothing was flushed: no packets, and no reason to stop.
        if (!input.has(1)) {
            return none -> false;
        }
        if (Pcap.startsWith(magic)) {
            return new Pcap(input);
        }
        if (magic == 0x02214C18) {
            throw new BadCapture("is in lz4's legacy format", "pipe it in: lz4 -dc FILE | refrain analyze -");
        }
        if (magic == 0x504B0304 || input.peek(257) == 0x75737461) {
            throw new BadCapture("is a zip or tar archive, not a capture", "extract the captures from it first");
        }
        throw new BadCapture(
                "is not a pcap or pcapng capture",
                "record one with 'tcpdump -w FILE', or convert another format with 'editcap -F pcapng'");
    }

    private static Failure unreadable(String name, IOException cause) {
        return new Failure("cannot read " + name + " (" + cause.getMessage() + ")", "check the file and its disk");
    }
}
