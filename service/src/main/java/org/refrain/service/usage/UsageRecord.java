package org.refrain.service.usage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.common.FileFailure;

/** The usage of all of a daemon's peers, past and present. Trouble with the disk never stops the counting. */
public final class UsageRecord {
    private static final String SUFFIX = ".usage";

    private final @Nullable Path folder;
    private final Consumer<String> log;
    private final Map<String, Account> accounts = new TreeMap<>();
    private final Map<String, UsageFile> files = new HashMap<>();
    private final Map<String, String> problems = new TreeMap<>();
    private final DayClock clock;
    private LocalDate shownDay = LocalDate.EPOCH;
    private boolean clockBelieved = true;
    private boolean ended;

    /** Without a folder, it covers the present run. */
    public UsageRecord(@Nullable Path folder, Consumer<String> log) {
        this.folder = folder;
        this.log = log;
        if (folder != null) {
            openStored(folder);
        }
        clock = new DayClock(accounts.values().stream()
                .flatMap(account -> account.days().keySet().stream())
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.EPOCH));
    }

    private void openStored(Path stored) {
        try (DirectoryStream<Path> found = Files.newDirectoryStream(stored, "*" + SUFFIX)) {
            for (Path file : found) {
                String name = file.getFileName().toString();
                accounts.computeIfAbsent(name.substring(0, name.length() - SUFFIX.length()), this::open);
            }
        } catch (IOException unusable) {
            // Each peer's own file will fail too, and say why.
        }
    }

    private Account open(String peer) {
        if (folder == null) {
            return new Account();
        }
        UsageFile file = new UsageFile(folder.resolve(peer + SUFFIX));
        try {
            Account account = file.read(log);
            files.put(peer, file);
            return account;
        } catch (IOException e) {
            onProblem(peer, e, "move the file away and restart the daemon");
            return new Account();
        }
    }

    /** Takes snapshots in the order in which they were made, with both clocks. */
    public synchronized void add(List<PeerStatus> peers, ZonedDateTime now, long nowNs) {
        if (ended) {
            return;
        }
        LocalDate today = clock.today(now, nowNs);
        shownDay = now.toLocalDate();
        clockBelieved = today != null;
        for (PeerStatus peer : peers) {
            String name = fileName(peer.name());
            Account account = accounts.computeIfAbsent(name, this::open);
            account.add(peer, today);
            UsageFile file = files.get(name);
            try {
                if (file != null) {
                    file.write(account, today);
                    problems.remove(name);
                }
            } catch (IOException e) {
                onProblem(name, e, "it is kept in memory until that is mended");
            }
        }
    }

    /** An older snapshot that is still on its way would look like a restart, and be counted again. */
    public synchronized void addLast(List<PeerStatus> peers, ZonedDateTime now, long nowNs) {
        add(peers, now, nowNs);
        ended = true;
    }

    /** The names that a hub admits come through as they are. */
    private static String fileName(String peer) {
        return URLEncoder.encode(peer, UTF_8);
    }

    private void onProblem(String peer, IOException cause, String cure) {
        String problem = "cannot store usage in " + folder + "/" + peer + SUFFIX + " (" + FileFailure.reason(cause)
                + "); " + cure;
        if (problems.put(peer, problem) == null) {
            log.accept(problem);
        }
    }

    /** What has no date yet is shown as today's. */
    public synchronized Usage usage(int billingDay) {
        Map<String, NavigableMap<LocalDate, Volume>> peers = new TreeMap<>();
        accounts.forEach((name, account) -> {
            NavigableMap<LocalDate, Volume> days = new TreeMap<>(account.days());
            if (!account.undated().equals(Volume.NONE)) {
                days.merge(shownDay, account.undated(), Volume::plus);
            }
            peers.put(name, days);
        });
        List<String> notes = new ArrayList<>(problems.values());
        if (folder == null) {
            notes.add("this covers the present run only; give --state-dir to keep it");
        }
        if (!clockBelieved) {
            notes.add(
                    "the clock is unset or has just jumped; the latest bytes get their date once it has run steadily for "
                            + DayClock.SETTLING.toMinutes() + " minutes");
        }
        return new Usage(shownDay, billingDay, folder != null, notes, peers);
    }
}
