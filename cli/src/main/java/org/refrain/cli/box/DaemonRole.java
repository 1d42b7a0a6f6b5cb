package org.refrain.cli.box;

import org.refrain.common.settings.Role;

/** The values of {@code --role}. */
enum DaemonRole {
    COMPRESSOR(Role.COMPRESSOR),
    DECOMPRESSOR(Role.DECOMPRESSOR),
    BRIDGE(Role.BRIDGE),
    TUNNEL(Role.BRIDGE),
    HUB(Role.BRIDGE);

    final Role halves;

    DaemonRole(Role halves) {
        this.halves = halves;
    }
}
