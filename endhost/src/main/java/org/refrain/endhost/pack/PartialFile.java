package org.refrain.endhost.pack;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.refrain.common.Failure;

/** A file being written. It takes its name only when complete; closed before that, it leaves nothing behind. */
final class PartialFile implements AutoCloseable {
    private final Path destination;
    private final Path temporary;
    private final FileChannel channel;

    PartialFile(Path destination) throws IOException {
        this.destination = destination;
        temporary = Files.createTempFile(destination.toAbsolutePath().getParent(), ".refrain-", ".part");
        // Covers Ctrl-C and SIGTERM.
        temporary.toFile().deleteOnExit();
        channel = FileChannel.open(temporary, StandardOpenOption.WRITE);
    }

    /** Refuses before any work is done what {@link #publish} would refuse, or should never do. */
    static void requireFree(Path source, Path destination, boolean overwrite) {
        if (destination.toString().equals("-")) {
            throw Failure.usage("the output is checked before it appears, so it cannot be a stream", "give -o a file");
        }
        if (source.toAbsolutePath()
                .normalize()
                .equals(destination.toAbsolutePath().normalize())) {
            throw Failure.usage(destination + " is both the input and the output", "give -o another name");
        }
        requireFree(destination, overwrite);
    }

    private static void requireFree(Path destination, boolean overwrite) {
        if (!Files.exists(destination, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        if (!Files.isRegularFile(destination, LinkOption.NOFOLLOW_LINKS)) {
            throw new Failure(destination + " is not a regular file", "give -o the name of a file to create");
        }
        if (!overwrite) {
            throw new Failure(destination + " already exists", "choose another name, or add --force to replace it");
        }
    }

    OutputStream stream() {
        return Channels.newOutputStream(channel);
    }

    long size() throws IOException {
        return channel.size();
    }

    /** A private file stays private when it is packed or unpacked. */
    void takePermissionsOf(Path source) throws IOException {
        Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(source));
    }

    void publish(boolean overwrite) throws IOException {
        channel.force(false);
        requireFree(destination, overwrite);
        Files.move(temporary, destination, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        channel.close();
        Files.deleteIfExists(temporary);
    }
}
