package org.refrain.cli.release;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What a reader of a report relies on, as a set that may only grow from one release to the next. */
final class ReportedNames {
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

    private ReportedNames() {}

    /** The path of every field, and the type of each that has a value. */
    static Set<String> ofJson(String text) {
        Set<String> names = new TreeSet<>();
        collect("", JsonParser.parseString(text), names);
        return names;
    }

    /** The type of every metric, and its labels with their values, but for the version's. */
    static Set<String> ofMetrics(String text) {
        Set<String> names = new TreeSet<>();
        for (String line : text.lines().toList()) {
            if (line.startsWith("# TYPE ")) {
                names.add(line);
            } else if (!line.startsWith("#")) {
                String metric = line.split("[{ ]")[0];
                names.add(metric);
                LABEL.matcher(line)
                        .results()
                        .forEach(label -> names.add(
                                metric + " " + label.group(label.group(1).equals("version") ? 1 : 0)));
            }
        }
        return names;
    }

    private static void collect(String path, JsonElement element, Set<String> names) {
        names.add(path);
        if (element.isJsonObject()) {
            element.getAsJsonObject().asMap().forEach((field, value) -> collect(path + "." + field, value, names));
        } else if (element.isJsonArray()) {
            names.add(path + " is an array");
            element.getAsJsonArray().forEach(item -> collect(path + "[]", item, names));
        } else if (element instanceof JsonPrimitive value) {
            names.add(path + " is a " + (value.isNumber() ? "number" : value.isBoolean() ? "boolean" : "string"));
        }
    }
}
