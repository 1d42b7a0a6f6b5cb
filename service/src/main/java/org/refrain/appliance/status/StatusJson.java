package org.refrain.appliance.status;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.service.talkers.Talker;

/** The JSON of {@code stats --json}, which is also what the control socket sends. A release may add fields. */
public final class StatusJson {
    private static final int FORMAT = 1;
    private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

    private StatusJson() {}

    public static String write(Status status) {
        JsonObject json = new JsonObject();
        json.addProperty("format", FORMAT);
        json.addProperty("name", status.name());
        json.addProperty("role", status.role());
        json.addProperty("version", status.version());
        json.addProperty("uptime_seconds", status.uptime().toSeconds());
        json.addProperty("forwarding", status.forwarding());
        addHealth(json, Health.of(status));
        addLink(json, status.settings(), status.warnings(), status.total());
        JsonArray peers = new JsonArray();
        status.peers().forEach(peer -> peers.add(write(peer)));
        json.add("peers", peers);
        return GSON.toJson(json);
    }

    private static JsonObject write(PeerStatus peer) {
        JsonObject json = new JsonObject();
        json.addProperty("name", peer.name());
        addHealth(json, Health.of(peer));
        addLink(json, peer.settings(), peer.warnings(), peer);
        JsonArray talkers = new JsonArray();
        for (Talker talker : peer.talkers()) {
            JsonObject one = new JsonObject();
            one.addProperty("kind", Units.label(talker.kind()));
            one.addProperty("name", talker.name());
            one.addProperty("bytes", talker.bytes());
            talkers.add(one);
        }
        json.add("talkers", talkers);
        return json;
    }

    private static void addHealth(JsonObject json, Health health) {
        json.addProperty("health", Units.label(health.level()));
        json.addProperty("summary", health.sentence());
    }

    private static void addLink(JsonObject json, Map<String, String> settings, List<String> warnings, PeerStatus peer) {
        json.add("settings", GSON.toJsonTree(settings, Map.class));
        json.add("warnings", GSON.toJsonTree(warnings, List.class));
        for (Direction direction : Direction.values()) {
            json.add(Units.label(direction), write(peer.of(direction), peer.traffic(direction)));
        }
    }

    private static JsonObject write(DirectionStatus status, Traffic traffic) {
        JsonObject json = new JsonObject();
        json.addProperty("state", Units.label(status.state()));
        json.addProperty("advice", status.state().advice());
        json.addProperty("detail", status.detail());
        json.addProperty("lan_bytes", traffic.lan());
        json.addProperty("wan_bytes", traffic.wan());
        json.addProperty("saved_bytes", traffic.saved());
        json.addProperty("saved_percent", traffic.savedPercent());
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
        PeerStatus total = readPeer(json);
        return new Status(
                json.get("name").getAsString(),
                json.get("role").getAsString(),
                json.get("version").getAsString(),
                Duration.ofSeconds(json.get("uptime_seconds").getAsLong()),
                json.get("forwarding").getAsBoolean(),
                total.settings(),
                total.warnings(),
                total.outbound(),
                total.inbound(),
                json.has("peers")
                        ? objects(json, "peers").map(StatusJson::readPeer).toList()
                        : List.of(PeerStatus.only(total.outbound(), total.inbound())));
    }

    private static PeerStatus readPeer(JsonObject json) {
        Map<String, String> settings = new LinkedHashMap<>();
        json.getAsJsonObject("settings").asMap().forEach((key, value) -> settings.put(key, value.getAsString()));
        List<String> warnings = new ArrayList<>();
        json.getAsJsonArray("warnings").forEach(warning -> warnings.add(warning.getAsString()));
        PeerStatus peer = new PeerStatus(
                json.get("name").getAsString(),
                settings,
                warnings,
                readDirection(json.getAsJsonObject("outbound")),
                readDirection(json.getAsJsonObject("inbound")));
        return peer.withTalkers(
                objects(json, "talkers").map(StatusJson::readTalker).toList());
    }

    private static Talker readTalker(JsonObject json) {
        return new Talker(
                Talker.Kind.valueOf(json.get("kind").getAsString().toUpperCase(Locale.ROOT)),
                json.get("name").getAsString(),
                json.get("bytes").getAsLong());
    }

    private static Stream<JsonObject> objects(JsonObject json, String array) {
        return json.has(array)
                ? json.getAsJsonArray(array).asList().stream().map(JsonElement::getAsJsonObject)
                : Stream.empty();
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
