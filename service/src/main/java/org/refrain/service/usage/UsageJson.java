package org.refrain.service.usage;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.time.LocalDate;
import java.util.Map;

/** The JSON of {@code usage --json}, which is also what the control socket sends. A release may add fields. */
public final class UsageJson {
    private static final int FORMAT = 1;
    private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

    private UsageJson() {}

    /** Of several peers, only this month's days are listed, which keeps a large fleet's answer small. */
    public static String write(String daemon, Usage usage) {
        JsonObject json = new JsonObject();
        json.addProperty("format", FORMAT);
        json.addProperty("name", daemon);
        json.addProperty("today", usage.today().toString());
        json.addProperty("billing_day", usage.billingDay());
        json.addProperty("stored", usage.stored());
        json.add("notes", GSON.toJsonTree(usage.notes()));
        addPeriods(json, usage, usage.days());
        JsonArray peers = new JsonArray();
        for (String name : usage.peers().keySet()) {
            Usage own = usage.of(name);
            JsonObject peer = new JsonObject();
            peer.addProperty("name", name);
            addPeriods(peer, own, usage.peers().size() == 1 ? own.days() : own.daysOfThisMonth());
            peers.add(peer);
        }
        json.add("peers", peers);
        return GSON.toJson(json);
    }

    private static void addPeriods(JsonObject json, Usage usage, Map<LocalDate, Volume> listedDays) {
        json.add(
                "this_month",
                period(usage.thisMonth().first(), usage.thisMonth().last(), usage.totalOfThisMonth()));
        JsonArray months = new JsonArray();
        usage.months().forEach((month, volume) -> months.add(period(month.first(), month.last(), volume)));
        json.add("months", months);
        JsonArray days = new JsonArray();
        listedDays.forEach((day, volume) -> days.add(period(day, day, volume)));
        json.add("days", days);
    }

    private static JsonObject period(LocalDate first, LocalDate last, Volume volume) {
        JsonObject json = new JsonObject();
        json.addProperty("from", first.toString());
        json.addProperty("to", last.toString());
        json.addProperty("sent_bytes", volume.sent());
        json.addProperty("received_bytes", volume.received());
        json.addProperty("wan_bytes", volume.billed());
        json.addProperty("plain_bytes", volume.plain());
        json.addProperty("saved_bytes", volume.saved());
        return json;
    }
}
