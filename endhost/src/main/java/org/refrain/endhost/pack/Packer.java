package org.refrain.endhost.pack;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.tukaani.xz.FinishableOutputStream;
import org.tukaani.xz.FinishableWrapperOutputStream;
import org.tukaani.xz.LZMA2Options;

/** Packs a file against a folder. */
public final class Packer {
    private static final int XZ_PRESET = 9;
    private static final int BUFFER_BYTES = 1 << 16;

    private final ReferenceFolder folder;

    /** What a run came to. {@code references} has the most useful first. */
    public record Result(long originalBytes, long packedBytes, List<String> references) {}

    public Packer(ReferenceFolder folder) {
        this.folder = folder;
    }

    public Result pack(Path file, Path output, boolean overwrite) {
        Content.requireRegularFile(file);
        PartialFile.requireFree(file, output, overwrite);
        try (PartialFile primed = new PartialFile(output);
                PartialFile plain = new PartialFile(output)) {
            List<IndexEntry> chosen = chooseReferences(file);
            long primedBytes = Long.MAX_VALUE;
            if (!chosen.isEmpty()) {
                encode(file, chosen, primed, Long.MAX_VALUE);
                primedBytes = primed.size();
            }
            // Shared words do not always mean shared bytes, so the references have to beat plain LZMA.
            boolean plainWins = encode(file, List.of(), plain, primedBytes);
            PartialFile winner = plainWins ? plain : primed;
            Result result = new Result(
                    Files.size(file),
                    winner.size(),
                    plainWins
                            ? List.of()
                            : chosen.stream().map(IndexEntry::name).toList());
            winner.takePermissionsOf(file);
            winner.publish(overwrite);
            return result;
        } catch (IOException e) {
            throw FileFailure.writing(output, e);
        }
    }

    private List<IndexEntry> chooseReferences(Path file) {
        try {
            byte[] start = Content.read(file);
            // The file may lie in the folder, but the other side does not have it yet.
            String ownName = folder.nameOf(file);
            return Selection.choose(
                    start,
                    folder.index().stream()
                            .filter(entry -> !entry.name().equals(ownName))
                            .toList());
        } catch (IOException e) {
            throw FileFailure.reading(file, e);
        }
    }

    /** Gives up and returns false as soon as the output outgrows {@code mostBytes}. */
    private boolean encode(Path file, List<IndexEntry> chosen, PartialFile partial, long mostBytes) throws IOException {
        List<PackHeader.Reference> references = new ArrayList<>();
        LZMA2Options options = primedOn(chosen, references);
        int windowLog = fitWindow(options, Files.size(file));
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(partial.stream(), BUFFER_BYTES));
        out.write(new PackHeader(windowLog, references).toBytes());
        FinishableOutputStream lzma = options.getOutputStream(new FinishableWrapperOutputStream(out));
        MessageDigest digest = Content.newDigest();
        byte[] buffer = new byte[BUFFER_BYTES];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
                lzma.write(buffer, 0, count);
                if (partial.size() > mostBytes) {
                    return false;
                }
            }
        }
        lzma.finish();
        out.writeLong(Content.id(digest));
        out.flush();
        return partial.size() <= mostBytes;
    }

    /** The most useful reference goes last, where distances to it are shortest. */
    private LZMA2Options primedOn(List<IndexEntry> chosen, List<PackHeader.Reference> references) throws IOException {
        LZMA2Options options = new LZMA2Options(XZ_PRESET);
        if (chosen.isEmpty()) {
            return options;
        }
        ByteBuffer primer = ByteBuffer.allocate(
                (int) chosen.stream().mapToLong(IndexEntry::primerBytes).sum());
        for (int i = chosen.size() - 1; i >= 0; i--) {
            IndexEntry entry = chosen.get(i);
            byte[] content = folder.readOrWarn(entry.name())
                    .filter(bytes -> bytes.length == entry.primerBytes())
                    .orElseThrow(() -> new Failure(entry.name() + " changed while it was being read", "try again"));
            // Named by what was read, not by the index, so that a stale index cannot spoil the output.
            references.add(new PackHeader.Reference(Content.id(content), entry.name()));
            primer.put(content);
        }
        options.setPresetDict(primer.array());
        // Copies from references are long, and keep no alignment.
        options.setNiceLen(LZMA2Options.NICE_LEN_MAX);
        options.setPb(0);
        return options;
    }

    /** Sets the smallest window that spans the primer and the file, or the largest that the heap has room for. */
    private static int fitWindow(LZMA2Options options, long fileBytes) throws IOException {
        byte[] primer = options.getPresetDict();
        long span = fileBytes + (primer == null ? 0 : primer.length);
        int windowLog = Long.SIZE - Long.numberOfLeadingZeros(span);
        windowLog = Math.max(PackHeader.MIN_WINDOW_LOG, Math.min(PackHeader.MAX_WINDOW_LOG, windowLog));
        options.setDictSize(1 << windowLog);
        long roomKib = Runtime.getRuntime().maxMemory() / 2 / 1024;
        while (options.getEncoderMemoryUsage() > roomKib && windowLog > PackHeader.MIN_WINDOW_LOG) {
            options.setDictSize(1 << --windowLog);
        }
        return windowLog;
    }
}
