package org.refrain.appliance.status;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** The JSON of {@code stats --json}, which is also what the control socket sends. A release may add fields. */
public final class StatusJson {
    private static final int FORMAT = 1;

    private StatusJson() {}

    public static String write(Status status) {
        JsonObject json = new JsonObject();
        json.addProperty("format", FORMAT);
        json.addProperty("name", status.name());
        json.addProperty("role", status.role());
        json.addProperty("version", status.version());
        json.addProperty("uptime_seconds", status.uptime().toSeconds());
        json.addProperty("forwarding", status.forwarding());
        JsonObject settings = new JsonObject();
        status.settings().forEach(settings::addProperty);
        json.add("settings", settings);
        JsonArray warnings = new JsonArray();
        status.warnings().forEach(warnings::add);
        json.add("warnings", warnings);
        for (Direction direction : Direction.values()) {
            json.add(Units.label(direction), write(direction, status.of(direction)));
        }
        return new GsonBuilder().disableHtmlEscaping().create().toJson(json);
    }

    private static JsonObject write(Direction direction, DirectionStatus status) {
        JsonObject json = new JsonObject();
        json.addProperty("state", Units.label(status.state()));
        json.addProperty("advice", status.state().advice());
        json.addProperty("detail", status.detail());
        json.addProperty("saved_bytes", status.counters().netSavedBytes());
        json.addProperty("saved_percent", direction.savedPercent(status.counters()));
        json.addProperty("hit_percent", Direction.hitPercent(status.counters()));
        JsonObject counters = new JsonObject();
        for (Counter counter : Counter.values()) {
            counters.addProperty(Units.label(counter), status.counters().get(counter));
        }
        json.add("counters", counters);
        return json;
    }

    /** The daemon may be of another release: counters unknown here are skipped, and those it lacks are zero. */
    public static Status read(String text) {
        try {
            JsonObject json = JsonParser.parseString(text).getAsJsonObject();
            if (json.get("format").getAsInt() == FORMAT) {
                return read(json);
            }
            throw unreadable();
        } catch (RuntimeException malformed) {
            throw unreadable();
        }
    }

    private static Failure unreadable() {
        return new Failure("the daemon's answer is not one that this version reads", "restart it after an upgrade");
    }

    private static Status read(JsonObject json) {
        Map<String, String> settings = new LinkedHashMap<>();
        json.getAsJsonObject("settings").asMap().forEach((key, value) -> settings.put(key, value.getAsString()));
        List<String> warnings = new ArrayList<>();
        json.getAsJsonArray("warnings").forEach(warning -> warnings.add(warning.getAsString()));
        return new Status(
                json.get("name").getAsString(),
                json.get("role").getAsString(),
                json.get("version").getAsString(),
                Duration.ofSeconds(json.get("uptime_seconds").getAsLong()),
                json.get("forwarding").getAsBoolean(),
                settings,
                warnings,
                readDirection(json.getAsJsonObject("outbound")),
                readDirection(json.getAsJsonObject("inbound")));
    }

    private static DirectionStatus readDirection(JsonObject json) {
        JsonObject values = json.getAsJsonObject("counters");
        Counters counters = new Counters();
        for (Counter counter : Counter.values()) {
            if (values.has(Units.label(counter))) {
                counters.set(counter, values.get(Units.label(counter)).getAsLong());
            }
        }
        PeerState state = PeerState.valueOf(json.get("state").getAsString().toUpperCase(Locale.ROOT));
        return new DirectionStatus(state, json.get("detail").getAsString(), counters);
    }
}
