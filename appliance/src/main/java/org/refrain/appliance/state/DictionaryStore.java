package org.refrain.appliance.state;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.Direction;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.PrivateFile;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Units;

/** Where a daemon's dictionaries live: in the state folder if there is one and it serves, and otherwise in memory. */
public final class DictionaryStore implements AutoCloseable {
    private final long capacity;
    private final Consumer<String> log;
    private final List<String> problems = new ArrayList<>();
    private final List<Dictionary> opened = new ArrayList<>();
    private final Set<Path> mapped = new HashSet<>();
    private @Nullable Path folder;
    private @Nullable FileChannel lock;

    public DictionaryStore(@Nullable Path folder, long capacity, Consumer<String> log) {
        this.capacity = capacity;
        this.log = log;
        if (folder != null) {
            claim(folder);
        }
    }

    private void claim(Path wanted) {
        try {
            Files.createDirectories(
                    wanted, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            lock = FileChannel.open(
                    wanted.resolve("lock"),
                    Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                    PrivateFile.attribute());
            // Only the first byte: the folder may be the daemon's own in --run-dir, whose lock is the second.
            if (lock.tryLock(0, 1, false) == null) {
                lock.close();
                throw new Failure("another daemon is using --state-dir " + wanted, "give each link its own folder");
            }
            folder = wanted;
        } catch (AccessDeniedException | FileAlreadyExistsException e) {
            throw new Failure(
                    "cannot use --state-dir " + wanted + " (" + FileFailure.reason(e) + ")",
                    "name a folder that this user may write");
        } catch (IOException e) {
            // A disk that is full or has turned read-only must not keep the link from saving.
            warnOf(wanted, e);
        }
    }

    /** The caller closes the dictionary. */
    public Dictionary open(Direction direction) {
        Dictionary dictionary = mapOrAllocate(direction);
        opened.add(dictionary);
        return dictionary;
    }

    /**
     * Overwrites the payloads of the open dictionaries, which must be empty and stay so meanwhile, and of the files
     * that an earlier role has left. It takes as long as the disk does, unless the thread is interrupted.
     */
    public void overwrite() throws IOException {
        for (Dictionary dictionary : opened) {
            Eraser.erase(dictionary);
        }
        if (folder != null) {
            for (Direction direction : Direction.values()) {
                Path file = fileOf(folder, direction);
                if (!mapped.contains(file) && Files.exists(file)) {
                    Eraser.eraseAndDelete(file);
                }
            }
        } else if (!problems.isEmpty()) {
            throw new IOException(problems.get(0));
        }
    }

    private static Path fileOf(Path folder, Direction direction) {
        return folder.resolve(Units.label(direction) + ".dictionary");
    }

    private Dictionary mapOrAllocate(Direction direction) {
        if (folder != null) {
            Path file = fileOf(folder, direction);
            try {
                Dictionary dictionary = new Dictionary(new StateFile(file, capacity).open(log), capacity);
                mapped.add(file);
                return dictionary;
            } catch (IOException e) {
                warnOf(file, e);
            }
        }
        try {
            return Dictionary.inMemory(capacity);
        } catch (Failure tooLarge) {
            throw problems.isEmpty() ? tooLarge : tooLargeForMemory();
        }
    }

    /** For dictionaries that could not be stored, and that memory cannot hold either. */
    public Failure tooLargeForMemory() {
        return new Failure(
                problems.get(0) + ", and memory is too small to hold the dictionaries instead",
                "mend --state-dir, or choose a smaller size at both ends");
    }

    private void warnOf(Path path, IOException problem) {
        problems.add("cannot use " + path + " (" + FileFailure.reason(problem) + ")");
    }

    /** Why dictionaries that were to be stored are not; empty if all is well. */
    public List<String> warnings() {
        return problems.stream()
                .map(problem ->
                        problem + "; the dictionary is kept in memory until that is mended and the daemon restarted")
                .toList();
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            lock.close();
        }
    }
}
