package org.refrain.endhost.proxy;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.refrain.common.settings.Limits;
import org.refrain.endhost.cache.CacheSettings;

/**
 * What one end of the proxy is told.
 *
 * @param remote the target of a server, or the server of a client
 * @param credentials null for a link in clear text
 * @param idleTimeout how long a link and its caches outlive their last connection
 */
public record ProxySettings(
        InetSocketAddress listen,
        InetSocketAddress remote,
        @Nullable Path credentials,
        CacheSettings cache,
        int maxClients,
        int maxConnections,
        Duration idleTimeout) {
    public ProxySettings {
        Limits.require("--max-clients", maxClients, 1, 1000);
        Limits.require("--max-connections", maxConnections, 1, 65_536);
        Limits.require(
                "--idle-timeout",
                idleTimeout.toSeconds(),
                1,
                Duration.ofDays(30).toSeconds());
    }
}
