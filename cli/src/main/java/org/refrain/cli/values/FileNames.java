package org.refrain.cli.values;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns what users type into paths. To Linux a name is bytes, and Java loses those that its locale lacks. So text is
 * taken as UTF-8, in which any other byte stands as a lone surrogate, as in Python's PEP 383.
 */
public final class FileNames {
    private static final int ESCAPE = 0xDC00;
    private static final Pattern HOME = Pattern.compile("(?:~([\\w.-]*)|\\$HOME|\\$\\{HOME})(?=/|$)");

    private FileNames() {}

    /** The program's arguments, with every byte that they were given with. */
    public static String[] exact(String[] arguments) {
        if (Stream.of(arguments).allMatch(FileNames::isAscii)) {
            return arguments;
        }
        try {
            String[] all =
                    decode(Files.readAllBytes(Path.of("/proc/self/cmdline"))).split("\0", -1);
            int first = all.length - 1 - arguments.length;
            String[] exact = arguments.clone();
            for (int i = 0; first > 0 && i < exact.length; i++) {
                if (!isAscii(exact[i]) && !isAscii(all[first + i])) {
                    exact[i] = all[first + i];
                }
            }
            return exact;
        } catch (IOException withoutProc) {
            return arguments;
        }
    }

    public static Path parse(String text) {
        if (Secrets.isKey(text)) {
            throw Secrets.pastedAs("this");
        }
        String name = withHome(text);
        Path path = isAscii(name) ? Path.of(name) : fromBytes(name);
        return name.equals("-") ? path : inWorkingFolder(path);
    }

    /** A name as written in a file: relative to that file's folder. */
    public static String beside(String file, String text) {
        String name = withHome(text);
        return name.startsWith("/") ? name : file.substring(0, file.lastIndexOf('/') + 1) + name;
    }

    /** No shell expands the tilde in a config file, or in {@code --key-file=~/link.key}. */
    private static String withHome(String text) {
        Matcher home = HOME.matcher(text);
        if (!home.lookingAt()) {
            return text;
        }
        String user = home.group(1);
        Optional<String> folder = user == null || user.isEmpty()
                ? Optional.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")))
                : homeOf(user);
        return folder.map(found -> found + text.substring(home.end())).orElse(text);
    }

    private static Optional<String> homeOf(String user) {
        try {
            return decode(Files.readAllBytes(Path.of("/etc/passwd")))
                    .lines()
                    .map(line -> line.split(":", -1))
                    .filter(fields -> fields.length > 5 && fields[0].equals(user))
                    .map(fields -> fields[5])
                    .findFirst();
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** A URI is the only way to hand Java a path's bytes. */
    private static Path fromBytes(String name) {
        StringBuilder uri = new StringBuilder("file://");
        HexFormat percent = HexFormat.of().withPrefix("%");
        for (String step : name.split("/+", -1)) {
            uri.append(step.isEmpty() ? "" : "/");
            step.codePoints()
                    .mapToObj(each -> (each & ~0xFF) == ESCAPE
                            ? new byte[] {(byte) each}
                            : Character.toString(each).getBytes(StandardCharsets.UTF_8))
                    .forEach(bytes -> uri.append(percent.formatHex(bytes)));
        }
        Path absolute = Path.of(URI.create(uri.toString()));
        return name.startsWith("/") ? absolute : absolute.subpath(0, absolute.getNameCount());
    }

    /** Java resolves relative paths against the working folder's name as it decoded it, which may be no folder. */
    private static Path inWorkingFolder(Path path) {
        if (path.isAbsolute() || Files.isDirectory(Path.of(""))) {
            return path;
        }
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/cwd")).resolve(path);
        } catch (IOException withoutProc) {
            return path;
        }
    }

    private static String decode(byte[] bytes) {
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (utf8.decode(in, out, true).isError()) {
            out.put((char) (ESCAPE | Byte.toUnsignedInt(in.get())));
        }
        return out.flip().toString();
    }

    private static boolean isAscii(String text) {
        return text.chars().allMatch(each -> each < 0x80);
    }
}
