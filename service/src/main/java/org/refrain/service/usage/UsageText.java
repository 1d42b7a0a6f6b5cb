package org.refrain.service.usage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Comparator;
import java.util.List;
import org.refrain.appliance.status.PeerStatus;

/** What {@code refrain usage} prints, made from {@link UsageJson}. */
public final class UsageText {
    private static final String ROW = "%-16s %9s %9s %9s %15s  %s\n";

    private final StringBuilder text = new StringBuilder();

    private UsageText() {}

    public static String of(String answer) {
        return new UsageText().render(JsonParser.parseString(answer).getAsJsonObject());
    }

    private String render(JsonObject usage) {
        JsonObject month = usage.getAsJsonObject("this_month");
        List<JsonObject> peers = objects(usage, "peers");
        boolean ofOneSpoke = peers.size() == 1 && !string(peers.get(0), "name").equals(PeerStatus.ONLY);
        text.append("%s%s: %s on the WAN since %s, in place of %s\n"
                .formatted(
                        string(usage, "name"),
                        ofOneSpoke ? ", spoke " + string(peers.get(0), "name") : "",
                        Volume.format(volume(month).billed()),
                        string(month, "from"),
                        Volume.format(volume(month).plain())));
        if (peers.size() > 1) {
            heading("spoke");
            peers.stream()
                    .sorted(Comparator.comparingLong(
                            peer -> -volume(peer.getAsJsonObject("this_month")).billed()))
                    .forEach(peer -> row(string(peer, "name"), peer.getAsJsonObject("this_month")));
        }
        heading("day");
        objects(usage, "days").stream()
                .filter(day -> string(day, "from").compareTo(string(month, "from")) >= 0)
                .forEach(day -> row(string(day, "from"), day));
        heading("month from");
        objects(usage, "months").forEach(each -> row(string(each, "from"), each));
        usage.getAsJsonArray("notes").forEach(note -> text.append("\nnote: " + note.getAsString() + "\n"));
        return text.toString();
    }

    private void heading(String label) {
        text.append('\n').append(ROW.formatted(label, "sent", "received", "in all", "without Refrain", "saved"));
    }

    private void row(String label, JsonObject period) {
        Volume volume = volume(period);
        text.append(ROW.formatted(
                label,
                Volume.format(volume.sent()),
                Volume.format(volume.received()),
                Volume.format(volume.billed()),
                Volume.format(volume.plain()),
                volume.savedShare()));
    }

    private static Volume volume(JsonObject period) {
        return new Volume(
                period.get("sent_bytes").getAsLong(),
                period.get("received_bytes").getAsLong(),
                period.get("saved_bytes").getAsLong());
    }

    private static List<JsonObject> objects(JsonObject json, String array) {
        return json.getAsJsonArray(array).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    private static String string(JsonObject json, String field) {
        return json.get(field).getAsString();
    }
}
