package org.refrain.endhost.pack;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;

/** The folder that both sides hold. Its index is cached elsewhere, so the folder itself is never written to. */
public final class ReferenceFolder {
    private static final int MAX_FILES = 100_000;
    /** Shared out among the files, which bounds the index at about 100 MB. */
    private static final int MAX_INDEX_WORDS = 24 << 20;

    private final Path root;
    private final Path indexFile;
    private final Consumer<String> warnings;

    /** Warnings are about files that were passed over, and about an index that could not be kept. */
    public ReferenceFolder(Path folder, Path cacheFolder, Consumer<String> warnings) {
        try {
            root = folder.toRealPath();
        } catch (IOException e) {
            throw FileFailure.reading(folder, e);
        }
        if (!Files.isDirectory(root)) {
            throw Failure.usage(folder + " is not a folder", "give --refs the folder that holds the references");
        }
        long pathId = Content.id(root.toString().getBytes(StandardCharsets.UTF_8));
        this.indexFile = cacheFolder.toAbsolutePath().resolve(HexFormat.of().toHexDigits(pathId) + ".index");
        this.warnings = warnings;
    }

    /** Lists the folder, and reads only the files that are new or changed since the last call by any process. */
    List<IndexEntry> index() {
        Map<String, IndexEntry> cached = IndexFile.read(indexFile);
        Map<String, BasicFileAttributes> files = list();
        int mostWords = Math.min(IndexFile.MAX_WORDS, MAX_INDEX_WORDS / Math.max(1, files.size()));
        List<IndexEntry> entries = new ArrayList<>();
        int unchanged = 0;
        for (Map.Entry<String, BasicFileAttributes> file : files.entrySet()) {
            String name = file.getKey();
            long size = file.getValue().size();
            long modifiedNs = file.getValue().lastModifiedTime().to(TimeUnit.NANOSECONDS);
            IndexEntry known = cached.get(name);
            if (known != null && known.size() == size && known.modifiedNs() == modifiedNs) {
                Vocabulary words = known.vocabulary().limitedTo(mostWords);
                entries.add(new IndexEntry(name, size, modifiedNs, known.contentId(), words));
                unchanged++;
            } else {
                readOrWarn(name)
                        .ifPresent(content -> entries.add(new IndexEntry(
                                name, size, modifiedNs, Content.id(content), Vocabulary.of(content, mostWords))));
            }
        }
        if (unchanged != cached.size() || unchanged != entries.size()) {
            save(entries);
        }
        return entries;
    }

    /** The file of that name, if the folder has one. Names from a packed file are not trusted to stay inside. */
    Optional<Path> find(String name) {
        try {
            Path file = root.resolve(name).normalize();
            return Optional.of(file).filter(path -> path.startsWith(root) && Files.isRegularFile(path));
        } catch (InvalidPathException notInThisLocale) {
            return Optional.empty();
        }
    }

    /** The name that a file has, or would have, in this folder. */
    String nameOf(Path file) throws IOException {
        return root.relativize(file.toRealPath()).toString();
    }

    Optional<byte[]> readOrWarn(String name) {
        Optional<Path> file = find(name);
        try {
            return file.isPresent() ? Optional.of(Content.read(file.get())) : Optional.empty();
        } catch (IOException e) {
            warnOfSkipping(file.get(), e);
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return root.toString();
    }

    private Map<String, BasicFileAttributes> list() {
        Map<String, BasicFileAttributes> files = new TreeMap<>();
        try {
            Files.walkFileTree(root, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    if (attributes.isRegularFile() && attributes.size() > 0 && !file.equals(indexFile)) {
                        files.put(root.relativize(file).toString(), attributes);
                    }
                    if (files.size() > MAX_FILES) {
                        throw new Failure(
                                root + " holds more than " + MAX_FILES + " files", "give --refs a smaller folder");
                    }
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException problem) {
                    warnOfSkipping(file, problem);
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException e) {
            throw FileFailure.reading(root, e);
        }
        return files;
    }

    private void save(List<IndexEntry> entries) {
        try {
            Files.createDirectories(indexFile.getParent());
            try (PartialFile partial = new PartialFile(indexFile)) {
                IndexFile.write(entries, partial.stream());
                partial.publish(true);
            }
        } catch (IOException e) {
            warnings.accept("cannot keep the index in " + indexFile.getParent() + ": " + FileFailure.reason(e)
                    + "; the next run reads the folder again unless --cache-dir names a writable folder");
        }
    }

    private void warnOfSkipping(Path file, IOException problem) {
        warnings.accept("passing over " + file + ": " + FileFailure.reason(problem));
    }
}
