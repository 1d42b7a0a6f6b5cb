package org.refrain.cli.setup;

import org.refrain.common.settings.Units;

/** What {@code setup} can be told. Each is one of its flags, one of its questions, and a key of the file that it writes. */
enum Setting {
    LAN("IF", "The port that faces the hosts"),
    WAN("IF", "The port that faces the far box"),
    WAN_RATE("RATE", "A little under the line's rate, like 19mbit"),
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

    /** Whether it names a port that the machine can no longer use for itself. */
    boolean takesPort() {
        return this == LAN || this == WAN;
    }
}
