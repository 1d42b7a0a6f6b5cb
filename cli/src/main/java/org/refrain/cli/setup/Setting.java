package org.refrain.cli.setup;

import java.util.Set;
import org.refrain.common.settings.Units;

/** What {@code setup} can be told. Each is one of its flags, one of its questions, and a key of the file that it writes. */
enum Setting {
    LAN("IF", "The port that faces the hosts"),
    WAN("IF", "The port that faces the far box"),
    TAP("NAME", "In place of a port, a TAP device to make on this machine, like rf0"),
    ADDRESS("CIDR", "The TAP device's address, like 10.77.0.2/24"),
    PEER("HOST:PORT", "Where the other end listens, if this end calls it"),
    LISTEN("HOST:PORT", "The UDP port to listen on, like 4655"),
    BRIDGE("IF", "The kernel bridge that the hub's spokes join"),
    WAN_RATE("RATE", "A fixed rate to send at, like 19mbit; without one Refrain finds the line's rate"),
    DICTIONARY("SIZE", "The size of each dictionary, which must be the same at both ends, like 200M"),
    BILLING_DAY("DAY", "The day of the month on which the carrier's bill begins"),
    METRICS("HOST:PORT", "The address of the status page and the metrics, which have no login");

    private final String label;
    private final String meaning;

    Setting(String label, String meaning) {
        this.label = label;
        this.meaning = meaning;
    }

    String key() {
        return Units.label(this).replace('_', '-');
    }

    String flag() {
        return "--" + key();
    }

    String label() {
        return label;
    }

    String meaning() {
        return meaning;
    }

    boolean isWorthAsking(Set<Setting> given) {
        return this != DICTIONARY && (this != ADDRESS || given.contains(TAP));
    }

    /** Whether it names a port that the machine can no longer use for itself. */
    boolean takesPort() {
        return this == LAN || this == WAN;
    }
}
