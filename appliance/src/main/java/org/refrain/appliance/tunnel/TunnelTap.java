package org.refrain.appliance.tunnel;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.TapDevice;
import org.refrain.appliance.netlink.Addressing;
import org.refrain.appliance.port.TapPort;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.SharedKey;

/** Sets up the TAP device of a tunnel with one peer. */
public record TunnelTap(TunnelSettings settings, TunnelPort wan) implements TapPort.Setup {
    private static final long LOCAL_UNICAST = 0x02L << 40;

    /** A MAC address that is the same after a reboot, and differs for every other end of any tunnel. */
    public static long addressFor(SharedKey key, boolean listens) {
        MessageDigest sha256 = Digest.SHA256.create();
        sha256.update(("refrain tap " + (listens ? "responder" : "initiator")).getBytes(StandardCharsets.US_ASCII));
        return LOCAL_UNICAST | Bytes.i64(sha256.digest(key.secret()), 0) >>> 24;
    }

    /** The device outlives the daemon. Otherwise its routes would go with it, and their traffic leave in the clear. */
    @Override
    public void apply(TapDevice tap, Device device) throws IOException {
        refuse(device, wan.peerBehind(device));
        if (!settings.tapAddresses().isEmpty()) {
            Addressing.assign(device, settings.tapAddresses());
            Optional<Endpoint> cutOff = wan.peerBehind(device);
            if (cutOff.isPresent()) {
                Addressing.assign(device, List.of());
            }
            refuse(device, cutOff);
        }
        tap.keep();
    }

    private static void refuse(Device device, Optional<Endpoint> cutOff) {
        if (cutOff.isPresent()) {
            throw Echoes.describe(device.name(), cutOff.get());
        }
    }
}
