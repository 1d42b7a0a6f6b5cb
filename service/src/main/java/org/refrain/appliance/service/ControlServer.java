package org.refrain.appliance.service;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Failure;
import org.refrain.common.PrivateFile;

/** The daemon's end of the control socket. A request is one line; the answer is JSON, or an error. */
final class ControlServer implements AutoCloseable {
    static final String STATS = "stats";
    static final String RESET = "reset";
    static final String OVERWRITE = "overwrite";
    /** Overwriting may outlast any deadline, so the client asks this until the answer is {@link #DONE}. */
    static final String OVERWRITTEN = "overwritten";

    static final String DONE = "done";
    static final String ERROR = "error: ";
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final Path socket;
    private final FileChannel lock;
    private final ServerSocketChannel listener;
    private final Map<String, Supplier<String>> otherRequests = new ConcurrentHashMap<>();
    private @Nullable Future<?> overwriting;

    /** Claims the name. Clients wait until {@link #serve} is called. */
    ControlServer(RunDirectory directory, String name) throws IOException {
        socket = directory.prepare(name);
        lock = FileChannel.open(socket.resolveSibling("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        // Only the second byte: the folder may be --state-dir too, whose lock is the first.
        if (lock.tryLock(1, 1, false) == null) {
            lock.close();
            throw new Failure(
                    "a daemon named '" + name + "' is already running", "stop it, or give this one another --name");
        }
        Files.deleteIfExists(socket);
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));
        PrivateFile.restrict(socket);
    }

    void add(String request, Supplier<String> answer) {
        otherRequests.put(request, answer);
    }

    /** Answers clients, one at a time, until closed. */
    void serve(Reporter daemon, Journal journal) {
        while (listener.isOpen()) {
            try (Conversation client = new Conversation(listener.accept(), PATIENCE)) {
                client.say(answer(client.hear(), daemon, journal));
            } catch (ClosedChannelException | EOFException gone) {
                // The daemon is stopping, or the client only wanted to know that it is there.
            } catch (IOException e) {
                journal.warn("a control request failed: " + e.getMessage());
            }
        }
    }

    private String answer(String request, Reporter daemon, Journal journal) {
        try {
            Optional<UsageRequest> usage = UsageRequest.parse(request);
            if (usage.isPresent()) {
                return daemon.usage(usage.get());
            } else if (request.equals(RESET)) {
                daemon.reset();
                journal.info("the dictionaries were emptied on request");
            } else if (request.equals(OVERWRITE)) {
                overwriting = daemon.overwrite();
                journal.info("the dictionaries are emptied and overwritten on request");
            } else if (request.equals(OVERWRITTEN)) {
                return progress();
            } else if (!request.equals(STATS)) {
                return otherRequests
                        .getOrDefault(request, () -> ERROR + "it does not know this request")
                        .get();
            }
            return daemon.json();
        } catch (Failure failure) {
            return ERROR + failure.getMessage();
        }
    }

    private String progress() {
        if (overwriting == null) {
            return ERROR + "it was restarted before all was overwritten; run this again";
        }
        try {
            overwriting.get(0, TimeUnit.SECONDS);
            return DONE;
        } catch (ExecutionException e) {
            return ERROR + Objects.requireNonNullElse(e.getCause(), e).getMessage();
        } catch (TimeoutException | InterruptedException e) {
            return "not yet";
        }
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            listener.close();
            Files.deleteIfExists(socket);
        }
    }
}
