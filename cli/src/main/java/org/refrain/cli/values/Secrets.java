package org.refrain.cli.values;

import java.util.regex.Pattern;
import org.refrain.common.Failure;

/** Keeps a key that was pasted in the wrong place out of messages, which end up in logs and bug reports. */
public final class Secrets {
    private static final Pattern KEY = Pattern.compile("(?is)refrain-key-\\d+:\\s*\\p{XDigit}+(?:\\s+\\p{XDigit}{8,})*"
            + "|-----BEGIN[ A-Z]*PRIVATE KEY.*?(?:-----END[ A-Z]*-----|$)");
    /** Half a key or more without its label, unless it is part of a path, as a file named by its hash is. */
    private static final Pattern DIGITS = Pattern.compile("(?<![/\\p{XDigit}])\\p{XDigit}{32,}+(?!/|\\.\\w)");

    private Secrets() {}

    public static boolean isKey(String text) {
        return KEY.matcher(text).find();
    }

    public static boolean mayBeKey(String text) {
        return isKey(text) || DIGITS.matcher(text).find();
    }

    public static Failure pastedAs(String subject) {
        return Failure.usage(subject + " is a key itself, not the name of a file", "save it in a file, and name that");
    }

    public static String hide(String message) {
        return DIGITS.matcher(KEY.matcher(message).replaceAll("(a key)")).replaceAll("(a key)");
    }
}
