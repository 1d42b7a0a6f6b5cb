package org.refrain.endhost.pack;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.tukaani.xz.LZMA2InputStream;

/** Restores a packed file from a folder with the same references, whatever they are called there. */
public final class Unpacker {
    private static final int BUFFER_BYTES = 1 << 16;

    private final ReferenceFolder folder;

    public Unpacker(ReferenceFolder folder) {
        this.folder = folder;
    }

    public void unpack(Path packed, Path output, boolean overwrite) {
        Content.requireRegularFile(packed);
        PartialFile.requireFree(packed, output, overwrite);
        try (DataInputStream in = open(packed);
                PartialFile partial = new PartialFile(output)) {
            decode(in, packed, partial.stream(), output);
            partial.takePermissionsOf(packed);
            partial.publish(overwrite);
        } catch (IOException e) {
            throw FileFailure.writing(output, e);
        }
    }

    private static DataInputStream open(Path packed) {
        try {
            return new DataInputStream(new BufferedInputStream(Files.newInputStream(packed), BUFFER_BYTES));
        } catch (IOException e) {
            throw FileFailure.reading(packed, e);
        }
    }

    private void decode(DataInputStream in, Path packed, OutputStream out, Path output) {
        try {
            PackHeader header = PackHeader.read(in, packed);
            InputStream lzma = new LZMA2InputStream(in, 1 << header.windowLog(), primer(header.references()));
            MessageDigest digest = Content.newDigest();
            byte[] buffer = new byte[BUFFER_BYTES];
            for (int count = lzma.read(buffer); count >= 0; count = lzma.read(buffer)) {
                digest.update(buffer, 0, count);
                write(out, buffer, count, output);
            }
            if (in.readLong() != Content.id(digest)) {
                throw new IOException("its content fails its check");
            }
            if (in.read() >= 0) {
                throw new IOException("other data follows its end");
            }
        } catch (EOFException e) {
            throw new Failure(packed + " is cut short or damaged", "copy it again");
        } catch (IOException e) {
            throw new Failure(packed + " is damaged: " + FileFailure.reason(e), "copy it again");
        }
    }

    /** Reports its own failure, so that a full disk is not taken for damage to the input. */
    private static void write(OutputStream out, byte[] buffer, int count, Path output) {
        try {
            out.write(buffer, 0, count);
        } catch (IOException e) {
            throw FileFailure.writing(output, e);
        }
    }

    private byte[] primer(List<PackHeader.Reference> references) throws IOException {
        ByteArrayOutputStream primer = new ByteArrayOutputStream();
        List<String> problems = new ArrayList<>();
        List<IndexEntry> index = null;
        for (PackHeader.Reference reference : references) {
            Optional<byte[]> content = readIfSame(reference.name(), reference);
            if (content.isEmpty()) {
                index = index == null ? folder.index() : index;
                content = findRenamed(reference, index);
            }
            content.ifPresentOrElse(primer::writeBytes, () -> problems.add(describeLoss(reference)));
            if (primer.size() > Content.MAX_PRIMER_BYTES) {
                throw new IOException("its references are larger than the format allows");
            }
        }
        if (!problems.isEmpty()) {
            throw new Failure(
                    "in " + folder + ", " + String.join(", ", problems),
                    "restore the sender's version under any name, or have the file packed again");
        }
        return primer.toByteArray();
    }

    private Optional<byte[]> findRenamed(PackHeader.Reference reference, List<IndexEntry> index) {
        return index.stream()
                .filter(entry -> entry.contentId() == reference.contentId())
                .flatMap(entry -> readIfSame(entry.name(), reference).stream())
                .findFirst();
    }

    private Optional<byte[]> readIfSame(String name, PackHeader.Reference reference) {
        return folder.readOrWarn(name).filter(content -> Content.id(content) == reference.contentId());
    }

    private String describeLoss(PackHeader.Reference reference) {
        String printable = reference.name().replaceAll("\\p{Cc}", "?");
        return "reference '" + printable
                + (folder.find(reference.name()).isPresent() ? "' has changed" : "' is missing");
    }
}
