package org.refrain.appliance.state;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Region;

/** Writes zeros over payloads where they lie, and waits for the disk. It gives up when its thread is interrupted. */
final class Eraser {
    /** The start of a dictionary says where its log begins and ends, and holds nothing of any payload. */
    private static final int STATE_BYTES = 64;

    private static final int PAGE_BYTES = 4096;
    /** A daemon that is stopping waits for at most this much to reach the disk. */
    private static final int PAGES_PER_FLUSH = 4096;

    private static final byte[] ZEROS = new byte[PAGE_BYTES];

    private Eraser() {}

    /** The dictionary must be empty, and stay so meanwhile. Pages that were never used go on costing nothing. */
    static void erase(Dictionary dictionary) throws IOException {
        Region region = dictionary.region();
        long end = Dictionary.footprint(dictionary.capacity());
        long written = 0;
        try {
            for (long at = STATE_BYTES; at < end; at = (at + PAGE_BYTES) & -PAGE_BYTES) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new InterruptedIOException("the daemon is stopping");
                }
                int length = (int) Math.min(PAGE_BYTES - at % PAGE_BYTES, end - at);
                if (region.commonPrefix(at, ZEROS, 0, length) < length) {
                    region.write(at, ZEROS, 0, length);
                    if (++written % PAGES_PER_FLUSH == 0) {
                        region.force();
                    }
                }
            }
            region.force();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    static void eraseAndDelete(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            long end = channel.size();
            while (channel.position() < end) {
                channel.write(ByteBuffer.wrap(ZEROS));
            }
            channel.force(false);
        }
        Files.delete(file);
    }
}
