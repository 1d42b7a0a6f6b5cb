package org.refrain.endhost.pack;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import org.refrain.common.Failure;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Digest;

/** The part of a file that can serve as a reference, and the name that it has by its content. */
final class Content {
    /** The most that primes LZMA, from one file or from all. The rest of its window is left to the packed file. */
    static final int MAX_PRIMER_BYTES = 48 << 20;

    private Content() {}

    static byte[] read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(MAX_PRIMER_BYTES);
        }
    }

    static long id(byte[] content) {
        MessageDigest digest = newDigest();
        digest.update(content);
        return id(digest);
    }

    static long id(MessageDigest digest) {
        return Bytes.i64(digest.digest(), 0);
    }

    static MessageDigest newDigest() {
        return Digest.SHA256.create();
    }

    static void requireRegularFile(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new Failure(file + " is not a regular file", "put a folder or a stream into a file first");
        }
    }
}
