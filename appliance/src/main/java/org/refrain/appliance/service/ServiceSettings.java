package org.refrain.appliance.service;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** How a daemon is found and watched. */
public record ServiceSettings(
        String name, RunDirectory runDirectory, @Nullable InetSocketAddress metrics) {
    public ServiceSettings {
        RunDirectory.requireValidName(name);
    }
}
