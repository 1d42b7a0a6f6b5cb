package org.refrain.appliance.hub;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.settings.SharedKey;

/** Reads the folder of keys, and of its files only those that have changed. */
public final class KeyFolder {
    /**
     * What the folder holds.
     *
     * @param invitations by name; no two have the same key
     * @param problems one for each file that admits nobody
     */
    public record Listing(Map<String, Invitation> invitations, List<String> problems) {}

    private record Version(FileTime modified, long size, String inode) {}

    private record Entry(Path file, Version version, Invitation invitation) {}

    private final Path folder;
    private final Function<Path, SharedKey> reader;
    private Map<Path, Entry> known = Map.of();
    private Set<Invitation> admitted = Set.of();

    public KeyFolder(Path folder, Function<Path, SharedKey> reader) {
        this.folder = folder;
        this.reader = reader;
    }

    /** Throws {@link Failure} if it cannot tell what the folder holds. One that is gone holds nothing. */
    public Listing read() {
        List<String> problems = new ArrayList<>();
        Map<Path, Entry> entries = new HashMap<>();
        for (Path file : files(problems)) {
            try {
                entries.put(file, entryOf(file));
            } catch (Failure failure) {
                problems.add(Invitation.printable(file.getFileName() + " admits no spoke: " + failure.getMessage()));
            }
        }
        known = entries;
        Map<String, Invitation> invitations = choose(problems);
        admitted = Set.copyOf(invitations.values());
        return new Listing(invitations, problems.stream().sorted().toList());
    }

    /** Hidden files are editors' and copiers' work in progress. */
    private List<Path> files(List<String> problems) {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> all = Files.newDirectoryStream(folder, "[!.]*" + Invitation.SUFFIX)) {
            all.forEach(files::add);
        } catch (NoSuchFileException gone) {
            problems.add("--keys " + folder + " does not exist; 'refrain invite' makes it");
        } catch (IOException e) {
            throw unreadable(e);
        } catch (DirectoryIteratorException e) {
            throw unreadable(Objects.requireNonNull(e.getCause()));
        }
        return files;
    }

    private Failure unreadable(IOException problem) {
        return new Failure(
                "cannot list --keys " + folder + " (" + FileFailure.reason(problem) + ")",
                "name a folder that the hub's user may read");
    }

    private Entry entryOf(Path file) {
        String fileName = file.getFileName().toString();
        String name = fileName.substring(0, fileName.length() - Invitation.SUFFIX.length());
        Invitation.requireValidName(name);
        Version version = versionOf(file);
        Entry last = known.get(file);
        if (last != null && last.version.equals(version)) {
            return last;
        }
        Invitation now = Invitation.of(name, reader.apply(file));
        boolean same = last != null && last.invitation.fingerprint().equals(now.fingerprint());
        return new Entry(file, version, last != null && same ? last.invitation : now);
    }

    private static Version versionOf(Path file) {
        try {
            BasicFileAttributes is = Files.readAttributes(file, BasicFileAttributes.class);
            // Reading a pipe would wait for ever.
            if (!is.isRegularFile()) {
                throw new Failure("it is not a plain file", "remove it");
            }
            return new Version(is.lastModifiedTime(), is.size(), String.valueOf(is.fileKey()));
        } catch (IOException e) {
            throw FileFailure.reading(file, e);
        }
    }

    /** Where two files compete, a spoke that is already admitted keeps its place, and otherwise the older file wins. */
    private Map<String, Invitation> choose(List<String> problems) {
        List<Entry> inOrder = known.values().stream()
                .sorted(Comparator.comparing((Entry entry) -> !admitted.contains(entry.invitation))
                        .thenComparing(entry -> entry.version.modified)
                        .thenComparing(Entry::file))
                .toList();
        Map<String, Entry> byKey = new HashMap<>();
        Map<String, Invitation> chosen = new LinkedHashMap<>();
        for (Entry entry : inOrder) {
            Entry holder = byKey.putIfAbsent(entry.invitation.fingerprint(), entry);
            String refused = entry.file.getFileName() + " admits no spoke: ";
            if (holder != null) {
                problems.add(refused + "it holds the same key as " + holder.file.getFileName()
                        + "; remove it, and give that site its own with 'refrain invite'");
            } else if (chosen.size() == Invitation.MAX_SPOKES) {
                problems.add(refused + "a hub takes " + Invitation.MAX_SPOKES + " keys; move it to another hub");
            } else {
                chosen.put(entry.invitation.name(), entry.invitation);
            }
        }
        return chosen;
    }
}
