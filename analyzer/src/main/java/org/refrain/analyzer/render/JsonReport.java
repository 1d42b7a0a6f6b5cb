package org.refrain.analyzer.render;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Report;
import org.refrain.common.settings.Units;

/** A report for programs. */
public final class JsonReport {
    /** Fields may be added under the same version; none is renamed or changes its meaning. */
    private static final int VERSION = 1;

    private JsonReport() {}

    public static String render(Report report, Recommendation advice) {
        Gson gson = new GsonBuilder()
                .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
                .disableHtmlEscaping()
                .setPrettyPrinting()
                .create();
        JsonObject json = new JsonObject();
        json.addProperty("version", VERSION);
        json.asMap().putAll(gson.toJsonTree(report).getAsJsonObject().asMap());
        JsonObject recommendation = gson.toJsonTree(advice).getAsJsonObject();
        recommendation.addProperty("verdict", Units.label(advice.verdict()));
        json.add("recommendation", recommendation);
        return inAscii(gson.toJson(json)) + "\n";
    }

    /** Escaped, a name survives whatever encoding the locale gives standard output. */
    private static String inAscii(String json) {
        StringBuilder ascii = new StringBuilder();
        json.chars().forEach(c -> ascii.append(c < 0x7F ? Character.toString(c) : String.format("\\u%04x", c)));
        return ascii.toString();
    }
}
