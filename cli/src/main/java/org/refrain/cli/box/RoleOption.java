package org.refrain.cli.box;

import org.refrain.common.settings.Role;
import picocli.CommandLine.Option;

/** The mixin for commands that take the role as a setting. */
final class RoleOption {
    @Option(names = "--role", paramLabel = "ROLE", description = "bridge (default), compressor or decompressor.")
    private Role role = Role.BRIDGE;

    Role role() {
        return role;
    }
}
