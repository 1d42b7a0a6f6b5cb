package org.refrain.appliance.tunnel;

import java.util.List;
import org.refrain.appliance.netlink.Cidr;
import org.refrain.appliance.udp.HostPort;
import org.refrain.common.settings.SharedKey;

/**
 * What a tunnel is told beyond a box's settings.
 *
 * @param address this end's if it listens, and otherwise the peer's
 * @param tap the LAN port is a TAP device to be made
 * @param tapAddresses none leaves the device's addresses alone
 */
public record TunnelSettings(
        HostPort address, boolean listens, SharedKey key, int keepaliveSeconds, boolean tap, List<Cidr> tapAddresses) {
    public static final String ROLE = "tunnel";

    /** The option that gave the address, without its dashes. */
    public String addressOption() {
        return listens ? "listen" : "peer";
    }
}
