package org.refrain.cli.box;

import org.refrain.node.NodeSettings;
import picocli.CommandLine.Option;

/** The mixin of how a box uses its link. */
final class LinkOptions {
    /** Whether the link repairs its losses. */
    enum RepairMode {
        AUTO,
        OFF
    }

    @Option(
            names = "--protocol",
            paramLabel = "N",
            description = "1 or 2: the latest protocol to offer; an older peer gets 1 by itself (default: 2).")
    private int protocol = NodeSettings.LATEST_PROTOCOL;

    @Option(
            names = "--repair",
            paramLabel = "MODE",
            description = "auto or off: repair what the WAN loses on the way to the peer (default: auto).")
    private RepairMode repair = RepairMode.AUTO;

    int protocol() {
        return protocol;
    }

    boolean repairs() {
        return repair == RepairMode.AUTO;
    }
}
