package org.refrain.cli.control;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.refrain.appliance.status.StatusText;
import org.refrain.common.settings.Units;
import org.refrain.endhost.proxy.ProxyCounter;
import org.refrain.service.usage.Volume;

/** What {@code refrain stats} prints for a proxy, made from the JSON that it answers with. */
final class ProxyPage {
    private final JsonObject json;
    private final StringBuilder text = new StringBuilder();

    private ProxyPage(JsonObject json) {
        this.json = json;
    }

    /** Empty if the answer is not a proxy's. */
    static Optional<String> of(String answer) {
        return answer.contains("\"role\":\"proxy-")
                ? Optional.of(new ProxyPage(JsonParser.parseString(answer).getAsJsonObject()).render())
                : Optional.empty();
    }

    private String render() {
        text.append(string("name") + ": " + string("role") + ", running for " + age("uptime_seconds") + "\n");
        json.getAsJsonObject("settings").asMap().forEach((key, value) -> row(key, "%s", value.getAsString()));
        text.append('\n');
        row(
                "links",
                "%,d up with %s of caches; %,d failed, %,d dropped when idle",
                count(ProxyCounter.LINKS),
                Units.formatBytes(count(ProxyCounter.CACHE_BYTES)),
                count(ProxyCounter.LINKS_FAILED),
                count(ProxyCounter.LINKS_EXPIRED));
        row(
                "connections",
                "%,d open; %,d in all, %,d reset, %,d refused",
                count(ProxyCounter.CONNECTIONS),
                count(ProxyCounter.CONNECTIONS_OPENED),
                count(ProxyCounter.CONNECTIONS_RESET),
                count(ProxyCounter.CONNECTIONS_REFUSED));
        addDirection("sent", ProxyCounter.SENT_PAYLOAD_BYTES, ProxyCounter.SENT_WIRE_BYTES);
        addDirection("received", ProxyCounter.RECEIVED_PAYLOAD_BYTES, ProxyCounter.RECEIVED_WIRE_BYTES);
        if (count(ProxyCounter.HURRIED_BYTES) > 0) {
            row("note", "%s were encoded with less effort because of load", bytes(ProxyCounter.HURRIED_BYTES));
        }
        if (json.has("last_problem")) {
            String printable = string("last_problem").replaceAll("\\p{Cc}", " ");
            row("problem", "%s ago: %s", age("last_problem_age_seconds"), printable);
        }
        return text.toString();
    }

    private void addDirection(String label, ProxyCounter payload, ProxyCounter wire) {
        double saved = json.get(label + "_saved_percent").getAsDouble();
        row(label, "%s as %s, saved %.1f%%", bytes(payload), bytes(wire), saved);
        if (saved < 5 && count(payload) > 1 << 20) {
            row("note", "the bytes %s are encrypted or compressed already, or come a few at a time", label);
        }
    }

    private void row(String label, String pattern, Object... values) {
        text.append(String.format("  %-11s %s\n", label, String.format(Locale.ROOT, pattern, values)));
    }

    private long count(ProxyCounter counter) {
        JsonObject counters = json.getAsJsonObject("counters");
        return counters.has(Units.label(counter))
                ? counters.get(Units.label(counter)).getAsLong()
                : 0;
    }

    private String bytes(ProxyCounter counter) {
        return Volume.format(count(counter));
    }

    private String string(String field) {
        return json.get(field).getAsString();
    }

    private String age(String field) {
        return StatusText.age(Duration.ofSeconds(json.get(field).getAsLong()));
    }
}
