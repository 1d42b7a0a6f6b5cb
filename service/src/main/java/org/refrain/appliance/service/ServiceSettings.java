package org.refrain.appliance.service;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;

/** How a daemon is found and watched. */
public record ServiceSettings(
        String name,
        RunDirectory runDirectory,
        @Nullable InetSocketAddress metrics,
        @Internal ReportSettings reports) {
    @Internal
    public ServiceSettings {
        RunDirectory.requireValidName(name);
    }

    public ServiceSettings(String name, RunDirectory runDirectory, @Nullable InetSocketAddress metrics) {
        this(name, runDirectory, metrics, ReportSettings.DEFAULT);
    }

    @Internal
    public ServiceSettings with(ReportSettings other) {
        return new ServiceSettings(name, runDirectory, metrics, other);
    }

    /** The daemon's private folder, which exists once its service is open. */
    public Path folder() {
        return runDirectory.path().resolve(name);
    }
}
