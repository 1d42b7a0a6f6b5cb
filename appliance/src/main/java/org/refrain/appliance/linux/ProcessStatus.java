package org.refrain.appliance.linux;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.refrain.common.Failure;

/** What the kernel says of this process. */
public final class ProcessStatus {
    private ProcessStatus() {}

    /** The effective user. Java's own answer is 0 for any user who has no entry in the password file. */
    public static int user() {
        return Integer.parseInt(field("Uid:")[2]);
    }

    /** The effective capabilities, a bit for each. */
    public static long capabilities() {
        return Long.parseUnsignedLong(field("CapEff:")[1], 16);
    }

    private static String[] field(String name) {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1)) {
            return lines.filter(line -> line.startsWith(name))
                    .findFirst()
                    .orElseThrow()
                    .split("\\s+", -1);
        } catch (IOException e) {
            throw new Failure("cannot read /proc/self/status", "run this on Linux, with /proc mounted");
        }
    }
}
