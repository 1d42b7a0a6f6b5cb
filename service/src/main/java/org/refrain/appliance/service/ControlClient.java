package org.refrain.appliance.service;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusJson;
import org.refrain.common.Failure;
import org.refrain.common.Internal;

/** Talks to a running daemon. */
public final class ControlClient {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration POLL_PERIOD = Duration.ofMillis(100);

    private final RunDirectory directory;
    private final String name;

    public ControlClient(RunDirectory directory, String name) {
        this.directory = directory;
        this.name = name;
    }

    /** The client for the one daemon that is running. */
    public static ControlClient ofOnlyDaemon(RunDirectory directory) {
        List<String> names = directory.running();
        if (names.isEmpty()) {
            throw notRunning("no daemon", directory);
        }
        if (names.size() > 1) {
            throw Failure.usage("several daemons are running: " + String.join(", ", names), "choose one with --name");
        }
        return new ControlClient(directory, names.get(0));
    }

    public Status status() {
        return StatusJson.read(statusJson());
    }

    /** The status in the daemon's own words, with any fields that this version does not know. */
    public String statusJson() {
        return ask(ControlServer.STATS);
    }

    @Internal
    public String usageJson(UsageRequest request) {
        return ask(request.line());
    }

    public Status reset() {
        return StatusJson.read(ask(ControlServer.RESET));
    }

    /** As {@link #reset}, and returns once the daemon has written zeros over its stored payloads. */
    public void overwrite() {
        ask(ControlServer.OVERWRITE);
        while (!ask(ControlServer.OVERWRITTEN).equals(ControlServer.DONE)) {
            LockSupport.parkNanos(POLL_PERIOD.toNanos());
        }
    }

    /** The daemon's answer to a request of one word. */
    @Internal
    public String ask(String request) {
        Path socket = directory.socket(name);
        try (Conversation daemon = Conversation.with(socket, PATIENCE)) {
            daemon.say(request);
            String answer = daemon.hear();
            if (answer.startsWith(ControlServer.ERROR)) {
                throw new Failure("'" + name + "' refused", answer.substring(ControlServer.ERROR.length()));
            }
            return answer;
        } catch (SocketTimeoutException | EOFException e) {
            throw new Failure(
                    "the daemon '" + name + "' does not answer", "look at its log, and restart it if it hangs");
        } catch (IOException e) {
            Path folder = directory.path().resolve(name);
            if (Files.exists(folder) && !Files.isExecutable(folder)) {
                throw new Failure("the daemon '" + name + "' belongs to another user", "run this command as root");
            }
            throw notRunning("no daemon named '" + name + "'", directory);
        }
    }

    private static Failure notRunning(String subject, RunDirectory directory) {
        List<String> others = directory.running();
        return new Failure(
                subject + " is running in " + directory.path(),
                others.isEmpty()
                        ? "start one, give its --run-dir, or use sudo if it is a system service"
                        : "give --name one of " + String.join(", ", others));
    }
}
