package org.refrain.lab;

import com.google.gson.JsonObject;
import java.util.Locale;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;

/** One direction of a daemon's {@code stats --json}, at one moment. */
public final class Direction {
    private final JsonObject json;

    Direction(JsonObject json) {
        this.json = json;
    }

    public PeerState state() {
        return PeerState.valueOf(json.get("state").getAsString().toUpperCase(Locale.ROOT));
    }

    public long get(Counter counter) {
        return json.getAsJsonObject("counters")
                .get(counter.name().toLowerCase(Locale.ROOT))
                .getAsLong();
    }

    /** How much the counter has grown since the earlier snapshot. */
    public long since(Direction earlier, Counter counter) {
        return get(counter) - earlier.get(counter);
    }

    @Override
    public String toString() {
        return json.toString();
    }
}
