package org.refrain.service.usage;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.WanTotals;
import org.refrain.common.PrivateFile;

/**
 * An {@link Account} on disk, as lines of fixed length that are overwritten in place.
 *
 * <pre>
 * refrain-usage-1 METER SENT RECEIVED  DAY SENT RECEIVED SAVED  undated SENT RECEIVED SAVED    512 bytes
 * DAY SENT RECEIVED SAVED                                                                      128 bytes each
 * </pre>
 *
 * The first line has all that changes from second to second, and its day overrides a later line for the same day. So
 * one write within one disk sector moves the meter and the volume together, and no kill can count a byte twice.
 */
final class UsageFile {
    private static final String LABEL = "refrain-usage-1";
    private static final String UNDATED = "undated";
    private static final int HEAD_BYTES = 512;
    private static final int LINE_BYTES = 128;
    private static final int MAX_BYTES = 1 << 20;
    /** Stands in the first line until a day is known. */
    private static final LocalDate NO_DAY = LocalDate.EPOCH;

    private final Path path;
    /** The day of each line after the first. */
    private final List<LocalDate> lines = new ArrayList<>();

    private LocalDate openDay = NO_DAY;
    private String head = "";

    UsageFile(Path path) {
        this.path = path;
    }

    /** Refuses a file that is not of this format, which must then be left as it is. */
    Account read(Consumer<String> log) throws IOException {
        String text = "";
        if (Files.exists(path)) {
            try (var in = Files.newInputStream(path)) {
                // After a power cut, what was not yet written may read as zeros.
                text = new String(in.readNBytes(MAX_BYTES), US_ASCII).replace('\0', ' ');
            }
        }
        NavigableMap<LocalDate, Volume> days = new TreeMap<>();
        String[] first = words(text, 0, HEAD_BYTES);
        if (first.length > 0 && !first[0].equals(LABEL)) {
            throw new IOException("it is not a usage record that this version reads");
        }
        for (int at = HEAD_BYTES; at < text.length(); at += LINE_BYTES) {
            lines.add(readDay(words(text, at, LINE_BYTES), 0, days, log));
        }
        openDay = readDay(first, 4, days, log);
        try {
            WanTotals totals = new WanTotals(first[1], Long.parseLong(first[2]), Long.parseLong(first[3]));
            return new Account(days, volume(first, 9), totals);
        } catch (NumberFormatException | IndexOutOfBoundsException blankOrDamaged) {
            return new Account(days, Volume.NONE, new WanTotals(WanTotals.THIS_RUN, 0, 0));
        }
    }

    private LocalDate readDay(String[] words, int at, NavigableMap<LocalDate, Volume> days, Consumer<String> log) {
        try {
            LocalDate day = words.length == 0 ? NO_DAY : LocalDate.parse(words[at]);
            if (!day.equals(NO_DAY)) {
                days.put(day, volume(words, at + 1));
            }
            return day;
        } catch (DateTimeException | NumberFormatException | IndexOutOfBoundsException damaged) {
            log.accept("a damaged line of " + path + " was skipped, so one day's usage may be missing");
            return NO_DAY;
        }
    }

    private static String[] words(String text, int from, int length) {
        String line =
                text.substring(from, Math.min(text.length(), from + length)).strip();
        return line.isEmpty() ? new String[0] : line.split(" +", -1);
    }

    private static Volume volume(String[] words, int at) {
        return new Volume(Long.parseLong(words[at]), Long.parseLong(words[at + 1]), Long.parseLong(words[at + 2]));
    }

    /** Writes what has changed. The kernel takes it to the disk in its own time, which spares flash memory. */
    void write(Account account, @Nullable LocalDate today) throws IOException {
        LocalDate day = today != null && account.days().containsKey(today) ? today : openDay;
        WanTotals totals = account.lastTotals();
        String newHead = String.join(
                "  ",
                LABEL + " " + totals.meter() + " " + totals.sentBytes() + " " + totals.receivedBytes(),
                text(day.toString(), account.days().getOrDefault(day, Volume.NONE)),
                text(UNDATED, account.undated()));
        if (newHead.equals(head)) {
            return;
        }
        try (FileChannel file = FileChannel.open(
                path, Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE), PrivateFile.attribute())) {
            if (!day.equals(openDay)) {
                writeClosedDays(file, account, day);
            }
            put(file, 0, HEAD_BYTES, newHead);
        }
        head = newHead;
        openDay = day;
    }

    /** The day that was open, and any that passed while the disk was failing. */
    private void writeClosedDays(FileChannel file, Account account, LocalDate newDay) throws IOException {
        for (var day : account.days().entrySet()) {
            if (day.getKey().equals(openDay) || (!day.getKey().equals(newDay) && !lines.contains(day.getKey()))) {
                int line = lineFor(day.getKey(), account);
                put(
                        file,
                        HEAD_BYTES + (long) line * LINE_BYTES,
                        LINE_BYTES,
                        text(day.getKey().toString(), day.getValue()));
                if (line == lines.size()) {
                    lines.add(day.getKey());
                }
                lines.set(line, day.getKey());
            }
        }
        // A whole day must not be lost to a power cut between this write and the next.
        file.force(false);
    }

    /** Its own line, that of a day that is no longer kept, or a new one. */
    private int lineFor(LocalDate day, Account account) {
        int line = lines.indexOf(day);
        if (line < 0) {
            line = 0;
            while (line < lines.size() && account.days().containsKey(lines.get(line))) {
                line++;
            }
        }
        return line;
    }

    private static String text(String day, Volume volume) {
        return day + " " + volume.sent() + " " + volume.received() + " " + volume.saved();
    }

    private static void put(FileChannel file, long offset, int length, String line) throws IOException {
        ByteBuffer bytes = US_ASCII.encode(line + " ".repeat(length - 1 - line.length()) + "\n");
        while (bytes.hasRemaining()) {
            file.write(bytes, offset + bytes.position());
        }
    }
}
