package org.refrain.appliance.service;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.refrain.common.Failure;

/** Where daemons keep their control sockets, each in a private folder that bears its name. */
public record RunDirectory(Path path) {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.@:-]{0,39}");
    private static final int MAX_SOCKET_PATH_BYTES = 106;
    private static final int ROOT = 0;

    /** /run/refrain for root, and a folder of their own for other users. */
    public static RunDirectory usual() {
        int user = ownUser();
        if (user == ROOT) {
            return new RunDirectory(Path.of("/run/refrain"));
        }
        String session = System.getenv("XDG_RUNTIME_DIR");
        return new RunDirectory(
                session == null || session.isEmpty()
                        ? Path.of(System.getProperty("java.io.tmpdir"), "refrain-" + user)
                        : Path.of(session, "refrain"));
    }

    static void requireValidName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw Failure.usage(
                    "--name '" + name + "' is not usable",
                    "use up to 40 letters, digits, dots and dashes, like branch-1");
        }
    }

    /** The names of the daemons that are listening, or whose folders this user may not enter. */
    public List<String> running() {
        if (!Files.isDirectory(path)) {
            return List.of();
        }
        try (Stream<Path> folders = Files.list(path)) {
            return folders.filter(Files::isDirectory)
                    .map(folder -> folder.getFileName().toString())
                    .filter(name -> NAME.matcher(name).matches())
                    .filter(name -> !Files.isExecutable(path.resolve(name)) || Conversation.isListening(socket(name)))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new Failure("cannot read " + path, "run this command as root");
        }
    }

    Path socket(String name) {
        requireValidName(name);
        return path.resolve(name).resolve("control.sock");
    }

    /** Makes the daemon's folder, and returns the path for its socket. */
    Path prepare(String name) throws IOException {
        Path socket = socket(name);
        if (socket.toString().getBytes(StandardCharsets.UTF_8).length > MAX_SOCKET_PATH_BYTES) {
            throw Failure.usage("--run-dir " + path + " is too long for a Unix socket", "choose a shorter path");
        }
        Path folder = Files.createDirectories(path.resolve(name));
        for (Path step : List.of(path, folder)) {
            int owner = owner(step);
            if (owner != ownUser() && owner != ROOT && ownUser() != ROOT) {
                throw new Failure(step + " belongs to another user", "choose another --run-dir");
            }
        }
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        return socket;
    }

    /** Java's own answer is 0 for any user who has no entry in the password file. */
    private static int ownUser() {
        try {
            return owner(Path.of("/proc/self"));
        } catch (IOException e) {
            throw new Failure("cannot read /proc/self", "run this on Linux, with /proc mounted");
        }
    }

    private static int owner(Path file) throws IOException {
        return (Integer) Files.getAttribute(file, "unix:uid");
    }
}
