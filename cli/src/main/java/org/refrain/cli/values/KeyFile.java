package org.refrain.cli.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.FileModes;
import org.refrain.common.PrivateFile;
import org.refrain.common.settings.SharedKey;

/** A shared key as one line of text: a label with the format's version, then the secret in hexadecimal. */
public final class KeyFile {
    private static final String LABEL = "refrain-key-1:";
    private static final String FORM = LABEL + "\\p{XDigit}{" + 2 * SharedKey.BYTES + "}";

    private KeyFile() {}

    public static String newKey() {
        byte[] secret = new byte[SharedKey.BYTES];
        new SecureRandom().nextBytes(secret);
        return LABEL + HexFormat.of().formatHex(secret);
    }

    /** Never replaces a file, and is private from its first moment. */
    public static void create(Path file) {
        try {
            PrivateFile.create(file);
            Files.writeString(file, newKey() + "\n");
        } catch (IOException e) {
            throw new Failure(
                    "cannot create " + file + " (" + FileFailure.reason(e) + ")",
                    "name a new file in a folder that this user may write");
        }
    }

    public static SharedKey read(Path file) {
        return new SharedKey(secretIn(file));
    }

    /** As {@link #read}, of a file in a hub's folder. */
    public static SharedKey readOfSpoke(Path file) {
        String text = joined(TextFile.lines(file, "--keys"));
        if (!text.matches(FORM)) {
            throw new Failure("it does not hold a key", "remove it, and make one with 'refrain invite'");
        }
        return new SharedKey(secretOf(text));
    }

    /** Tells one key from another, and gives neither away. */
    public static String fingerprint(Path file) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(secretIn(file)), 0, 8);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] secretIn(Path file) {
        return secretOf(text(file));
    }

    private static byte[] secretOf(String text) {
        return HexFormat.of().parseHex(text.substring(LABEL.length()));
    }

    private static String joined(List<String> lines) {
        return lines.stream()
                .map(String::strip)
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.collectingAndThen(Collectors.joining(), KeyFile::unquoted));
    }

    private static String unquoted(String text) {
        return text.replaceAll("^[\"'`\\p{Pi}]|[\"'`\\p{Pf}]$", "").toLowerCase(Locale.ROOT);
    }

    /** The key as {@link #newKey} writes it, however it was saved. */
    public static String text(Path file) {
        if (Secrets.mayBeKey(file.toString()) && !Files.exists(file)) {
            throw Secrets.pastedAs("--key-file");
        }
        String text = joined(TextFile.lines(file, "--key-file"));
        if (!text.matches(FORM)) {
            throw Failure.usage(
                    "--key-file " + file + " does not hold a key" + flawOf(text),
                    "copy the other end's again, whole, or make one for both ends with 'refrain keygen FILE'");
        }
        return text;
    }

    /** As {@link #text}, of what was pasted at a prompt. */
    public static String pasted(String line) {
        String text = unquoted(line.replaceAll("[\\p{Cf}\\h\\s]", ""));
        if (!text.matches(FORM)) {
            throw Failure.usage("that is not a key" + flawOf(text), "paste the whole line, which begins with " + LABEL);
        }
        return text;
    }

    /** Quotes none of the text, which may be most of a secret. */
    private static String flawOf(String text) {
        if (!text.startsWith(LABEL)) {
            return text.contains(LABEL) ? ": other text stands before it" : ": it does not begin with " + LABEL;
        }
        int length = text.length() - LABEL.length();
        return length == 2 * SharedKey.BYTES
                ? ": it has a character that is no hexadecimal digit"
                : ": it has " + length + " characters after its label, not " + 2 * SharedKey.BYTES;
    }

    /** False if there is no such user. The user's group is taken to have the same name. */
    public static boolean isHiddenFrom(String user, Path file) {
        try {
            PosixFileAttributes attributes = Files.readAttributes(file, PosixFileAttributes.class);
            UserPrincipal reader =
                    file.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(user);
            boolean byGroup = attributes.group().getName().equals(user)
                    && attributes.permissions().contains(PosixFilePermission.GROUP_READ);
            return !attributes.owner().equals(reader) && !byGroup && !isReadableByAll(file);
        } catch (IOException unknown) {
            return false;
        }
    }

    public static boolean isReadableByAll(Path file) {
        return FileModes.grants(file, PosixFilePermission.OTHERS_READ);
    }
}
