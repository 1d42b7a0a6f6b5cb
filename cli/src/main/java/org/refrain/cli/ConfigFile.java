package org.refrain.cli;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.refrain.common.Failure;

/** The syntax of a config file: one {@code key = value} a line, with comments after '#' or ';'. */
final class ConfigFile {
    private static final Pattern SETTING = Pattern.compile("(?:--)?([a-zA-Z][\\w-]*)(?: *[=:] *| +|$)(.*)");
    private static final Pattern QUOTED = Pattern.compile("[\"'“‘](.*?)[\"'”’] *(?:[#;].*)?");
    private static final Pattern COMMENT = Pattern.compile("(?:^| )[#;].*");
    private static final Pattern UNREADABLE = Pattern.compile("[\\p{Cntrl}\\uFFFD]");

    /** @param place the file and the line, as compilers print them */
    record Setting(String key, String value, String place) {}

    private ConfigFile() {}

    /** The settings in order. A line that is none is handed to {@code problems}, which may throw. */
    static Collection<Setting> read(Path file, Consumer<Failure> problems) {
        Map<String, Setting> settings = new LinkedHashMap<>();
        List<String> lines = TextFile.lines(file, "--config");
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (withoutComment(line).isEmpty()) {
                continue;
            }
            try {
                Setting setting = parse(line, file + ":" + (i + 1));
                Setting earlier = settings.putIfAbsent(setting.key(), setting);
                if (earlier != null) {
                    throw Failure.usage(
                            setting.place() + ": '" + setting.key() + "' is already set at " + earlier.place(),
                            "keep one of the two lines");
                }
            } catch (Failure problem) {
                problems.accept(problem);
            }
        }
        return settings.values();
    }

    private static Setting parse(String line, String place) {
        Matcher setting = SETTING.matcher(line);
        if (!setting.matches()) {
            throw Failure.usage(
                    place + ": this line is not a setting", "write 'key = value', or start a comment with #");
        }
        String key = setting.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
        Matcher quoted = QUOTED.matcher(setting.group(2));
        String value = quoted.matches() ? quoted.group(1) : withoutComment(setting.group(2));
        if (value.isEmpty()) {
            throw Failure.usage(place + ": '" + key + "' has no value", "give it one, or remove the line");
        }
        if (UNREADABLE.matcher(value).find()) {
            throw Failure.usage(place + ": the value of '" + key + "' is not readable text", "save the file as UTF-8");
        }
        return new Setting(key, value, place);
    }

    private static String withoutComment(String text) {
        return COMMENT.matcher(text).replaceFirst("").strip();
    }
}
