package org.refrain.appliance.service;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** How a daemon is found and watched. */
public record ServiceSettings(
        String name, RunDirectory runDirectory, @Nullable InetSocketAddress metrics) {
    public ServiceSettings {
        RunDirectory.requireValidName(name);
    }

    /** The daemon's private folder, which exists once its service is open. */
    public Path folder() {
        return runDirectory.path().resolve(name);
    }
}
