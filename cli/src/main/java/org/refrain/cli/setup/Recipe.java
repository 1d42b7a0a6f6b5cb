package org.refrain.cli.setup;

import static org.refrain.cli.setup.Setting.ADDRESS;
import static org.refrain.cli.setup.Setting.BILLING_DAY;
import static org.refrain.cli.setup.Setting.DICTIONARY;
import static org.refrain.cli.setup.Setting.LAN;
import static org.refrain.cli.setup.Setting.LISTEN;
import static org.refrain.cli.setup.Setting.METRICS;
import static org.refrain.cli.setup.Setting.PEER;
import static org.refrain.cli.setup.Setting.TAP;
import static org.refrain.cli.setup.Setting.WAN;
import static org.refrain.cli.setup.Setting.WAN_RATE;

import java.util.List;
import java.util.stream.Stream;

/** What each role needs to be told, in the order of asking. */
enum Recipe {
    BRIDGE,
    COMPRESSOR,
    DECOMPRESSOR,
    TUNNEL,
    HUB;

    /** At most one of these settings, or exactly one. */
    record Choice(List<Setting> settings, boolean required) {}

    List<Choice> choices() {
        List<Choice> own = switch (this) {
            case BRIDGE, COMPRESSOR -> List.of(oneOf(LAN), oneOf(WAN), optional(WAN_RATE));
            case HUB -> List.of(oneOf(LISTEN), optional(Setting.BRIDGE));
            case DECOMPRESSOR -> List.of(oneOf(LAN), oneOf(WAN));
            case TUNNEL -> List.of(oneOf(LAN, TAP), optional(ADDRESS), oneOf(PEER, LISTEN), optional(WAN_RATE));
        };
        return Stream.concat(own.stream(), Stream.of(optional(DICTIONARY), optional(BILLING_DAY), optional(METRICS)))
                .toList();
    }

    /** The role of the other end. */
    Recipe counterpart() {
        return switch (this) {
            case BRIDGE, TUNNEL -> this;
            case HUB -> TUNNEL;
            case COMPRESSOR -> DECOMPRESSOR;
            case DECOMPRESSOR -> COMPRESSOR;
        };
    }

    private static Choice oneOf(Setting... settings) {
        return new Choice(List.of(settings), true);
    }

    private static Choice optional(Setting setting) {
        return new Choice(List.of(setting), false);
    }
}
