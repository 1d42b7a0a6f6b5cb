package org.refrain.appliance.hub;

import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.appliance.udp.HostPort;
import org.refrain.common.Failure;
import org.refrain.common.settings.SharedKey;
import org.refrain.node.NodeSettings;

/**
 * All that a hub is told.
 *
 * @param keyReader throws {@link Failure} for a file that holds no key
 * @param bridge the kernel bridge that takes the spokes' devices, or null
 * @param memoryBytes the most that the hub may take
 * @param node what each spoke's node is told, but for its path and its buffers
 */
public record HubSettings(
        HostPort listen,
        Path keys,
        Function<Path, SharedKey> keyReader,
        @Nullable String bridge,
        long memoryBytes,
        NodeSettings node,
        long dictionaryBytes,
        @Nullable Path stateDirectory,
        ServiceSettings service) {
    public static final String ROLE = "hub";
}
