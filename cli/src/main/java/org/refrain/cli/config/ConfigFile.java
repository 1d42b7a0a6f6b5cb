package org.refrain.cli.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.refrain.cli.values.Secrets;
import org.refrain.cli.values.TextFile;

/** The syntax of a config file: one {@code key = value} a line, with comments after '#' or ';'. */
final class ConfigFile {
    private static final Pattern SETTING = Pattern.compile("(?:--)?([a-zA-Z][\\w-]*)(?: *[=:] *| +|$)(.*)");
    private static final Pattern QUOTED = Pattern.compile("[\"'“‘](.*?)[\"'”’] *(?:[#;].*)?");
    private static final Pattern COMMENT = Pattern.compile("(?:^| )[#;].*");
    private static final Pattern UNREADABLE = Pattern.compile("[\\p{Cntrl}\\uFFFD]");

    /**
     * A line that is no comment.
     *
     * @param key empty if the line is no setting; all of it is then the value
     * @param place the file and the line, as compilers print them
     * @param mistake what is wrong with its syntax, and the cure
     */
    record Line(
            String key,
            String value,
            String place,
            @Nullable String mistake) {}

    private ConfigFile() {}

    static List<Line> read(Path file) {
        List<String> texts = TextFile.lines(file, "--config");
        List<Line> lines = new ArrayList<>();
        Map<String, String> places = new HashMap<>();
        boolean inKey = false;
        for (int i = 0; i < texts.size(); i++) {
            String text = texts.get(i).strip();
            // The first line of a pasted PEM block is a mistake. The others must not be quoted as unknown keys.
            inKey = inKey && !text.matches(".*[=:] .*");
            if (!inKey && !withoutComment(text).isEmpty()) {
                lines.add(parse(text, file + ":" + (i + 1), places));
                inKey = text.contains("-----BEGIN");
            }
        }
        return lines;
    }

    private static Line parse(String text, String place, Map<String, String> places) {
        Matcher setting = SETTING.matcher(text);
        String key =
                setting.matches() ? setting.group(1).toLowerCase(Locale.ROOT).replace('_', '-') : "";
        String value = key.isEmpty() ? withoutComment(text) : unquoted(setting.group(2));
        String earlier = places.putIfAbsent(key, place);
        String mistake = null;
        if (Secrets.isKey(withoutComment(text)) || Secrets.mayBeKey(key)) {
            mistake = Secrets.pastedAs("this").getMessage();
        } else if (key.isEmpty()) {
            mistake = "this line is not a setting; write 'key = value', or start a comment with #";
        } else if (value.isEmpty()) {
            mistake = "'" + key + "' has no value; give it one, or remove the line";
        } else if (UNREADABLE.matcher(value).find()) {
            mistake = "the value of '" + key + "' is not readable text; save the file as UTF-8";
        } else if (earlier != null) {
            mistake = "'" + key + "' is already set at " + earlier + "; keep one of the two lines";
        }
        return new Line(key, value, place, mistake);
    }

    private static String unquoted(String text) {
        Matcher quoted = QUOTED.matcher(text);
        return quoted.matches() ? quoted.group(1) : withoutComment(text);
    }

    private static String withoutComment(String text) {
        return COMMENT.matcher(text).replaceFirst("").strip();
    }
}
