package org.refrain.cli.setup;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.PrivateFile;

/** One link's files in the folder of config files. What an operator has there is never replaced. */
record ConfigFolder(Path folder, String name) {
    private static final String SERVICE_USER = "refrain";
    private static final int FIRST_METRICS_PORT = 9885;

    Path config() {
        return folder.resolve(name + ".conf");
    }

    Path key() {
        return folder.resolve(name + ".key");
    }

    /** A hub's, in place of {@link #key}. */
    Path keys() {
        return folder.resolve(name + ".keys");
    }

    void requireWritable() {
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new Failure("cannot write to " + folder, "install the package, and run this with sudo");
        }
    }

    /** A loopback address that nothing listens on and no other link names. */
    String freeMetricsAddress() {
        StringBuilder others = new StringBuilder();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.conf")) {
            for (Path file : files) {
                others.append(Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        } catch (IOException e) {
            throw FileFailure.reading(folder, e);
        }
        int port = IntStream.range(FIRST_METRICS_PORT, FIRST_METRICS_PORT + 1000)
                .filter(each -> others.indexOf(Integer.toString(each)) < 0 && isFree(each))
                .findFirst()
                .orElse(FIRST_METRICS_PORT);
        return "127.0.0.1:" + port;
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }

    /** Puts a key where the service's user alone can read it, under a name that no link uses yet. */
    Path stageKey(String key) throws IOException {
        Path staged = Files.createTempFile(folder, "." + name, ".key", PrivateFile.attribute());
        Files.writeString(staged, key + "\n");
        giveToService(staged);
        return staged;
    }

    /** Returns whether it was missing. */
    boolean makeKeysIfMissing() throws IOException {
        if (Files.exists(keys())) {
            return false;
        }
        giveToService(Files.createDirectory(
                keys(), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"))));
        return true;
    }

    private void giveToService(Path path) throws IOException {
        try {
            Files.setOwner(
                    path, folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(SERVICE_USER));
        } catch (UserPrincipalNotFoundException noPackage) {
            // Then no service can run, and the key is for whoever starts the link by hand.
        }
    }

    /** The config comes last, so that it never stands without its key. */
    void install(Path stagedKey, Map<String, String> settings) throws IOException {
        Files.move(stagedKey, key(), StandardCopyOption.ATOMIC_MOVE);
        install(settings);
    }

    void install(Map<String, String> settings) throws IOException {
        Path staged = Files.createTempFile(folder, "." + name, ".new");
        Files.writeString(
                staged,
                settings.entrySet().stream()
                        .map(setting -> setting.getKey() + " = " + setting.getValue() + "\n")
                        .collect(Collectors.joining(
                                "",
                                "# refrain@" + name + " reads this file; link.conf.example explains the keys.\n",
                                "")));
        // The service's user must read it whatever the umask, and it holds no secret.
        Files.setPosixFilePermissions(staged, PosixFilePermissions.fromString("rw-r--r--"));
        Files.move(staged, config());
    }
}
