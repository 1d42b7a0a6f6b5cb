package org.refrain.appliance.check;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Units;

/** Whether the daemon will get the folder and the address that it is to be given. Nothing is made or kept open. */
final class ServiceChecks {
    private ServiceChecks() {}

    static Finding stateDirectory(Path folder, Role role, long dictionaryBytes) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            return Finding.problem(
                    "--state-dir " + folder + " cannot be used, as " + existing
                            + " is no folder that this user may write",
                    "name another");
        }
        long needed = Dictionary.footprint(dictionaryBytes) * role.dictionaries();
        long room = existing.toFile().getUsableSpace() + bytesIn(folder);
        String fact = "--state-dir " + folder + " needs " + Units.formatBytes(needed) + ", and has room for "
                + Units.formatBytes(room);
        return room >= needed
                ? Finding.ok(fact)
                : Finding.warning(fact, "free some space, or the dictionaries will be kept in memory");
    }

    static Finding metrics(InetSocketAddress address) {
        String name = "--metrics " + address.getHostString() + ":" + address.getPort();
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address);
            return Finding.ok(name + " is free");
        } catch (IOException e) {
            return Finding.problem(
                    name + " cannot be served (" + e.getMessage() + ")",
                    "choose a free port on an address of this machine");
        }
    }

    private static long bytesIn(Path folder) {
        File[] files = folder.toFile().listFiles((parent, name) -> name.endsWith(".dictionary"));
        return files == null ? 0 : Stream.of(files).mapToLong(File::length).sum();
    }
}
