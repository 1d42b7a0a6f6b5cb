package org.refrain.appliance;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.bypass.Bypass;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.common.Internal;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Limits;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.settings.Units;
import org.refrain.link.rate.WanRate;
import org.refrain.node.NodeSettings;

/**
 * All that one box is told.
 *
 * @param wan for a tunnel, which has no such port, its address
 * @param wanBitsPerSecond the rate to pace to, 0 for none, or {@link #AUTO_RATE}
 * @param failMode what to leave behind at exit, or null for the bypass as it was found
 * @param protocol the latest to offer the peer
 * @param repair whether protocol 2 repairs what the WAN loses
 * @param tunnel null unless the WAN is reached by UDP
 */
public record DaemonSettings(
        Role role,
        String lan,
        String wan,
        Encoding encoding,
        long dictionaryBytes,
        int etherType,
        long wanBitsPerSecond,
        @Nullable SharedKey key,
        @Nullable Path stateDirectory,
        @Nullable FailMode failMode,
        ServiceSettings service,
        int protocol,
        boolean repair,
        @Internal @Nullable TunnelSettings tunnel) {
    /** Has the line's rate found and followed. */
    public static final long AUTO_RATE = WanRate.AUTO;

    @Internal
    public DaemonSettings {
        LinkSettings.requireFree(etherType);
        Limits.require(
                "--protocol",
                protocol,
                tunnel == null ? 1 : NodeSettings.LATEST_PROTOCOL,
                NodeSettings.LATEST_PROTOCOL);
    }

    /** With the latest protocol, and repair. */
    public DaemonSettings(
            Role role,
            String lan,
            String wan,
            Encoding encoding,
            long dictionaryBytes,
            int etherType,
            long wanBitsPerSecond,
            @Nullable SharedKey key,
            @Nullable Path stateDirectory,
            @Nullable FailMode failMode,
            ServiceSettings service) {
        this(
                role,
                lan,
                wan,
                encoding,
                dictionaryBytes,
                etherType,
                wanBitsPerSecond,
                key,
                stateDirectory,
                failMode,
                service,
                NodeSettings.LATEST_PROTOCOL,
                true,
                null);
    }

    NodeSettings forNode(LinkSettings link) {
        return new NodeSettings(link, encoding, wanBitsPerSecond, protocol, repair, null);
    }

    /** As {@code --role} has it. */
    String roleName() {
        return tunnel == null ? Units.label(role) : TunnelSettings.ROLE;
    }

    public Bypass bypass() {
        return new Bypass(lan, wan);
    }
}
