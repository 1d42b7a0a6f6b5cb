package org.refrain.appliance.netlink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.refrain.appliance.linux.Device;
import org.refrain.common.Internal;

/** A kernel bridge. */
@Internal
public record Bridge(Device device) {
    private static final int GET_LINK = 18;
    private static final int SET_LINK = 19;

    // struct ifinfomsg: | family, 2 | type, 2 | interface, 4 | flags, 4 | changed flags, 4 |
    private static final int IFINFOMSG_BYTES = 16;
    private static final int IFLA_ADDRESS = 1;
    private static final int IFLA_MASTER = 10;
    private static final int IFLA_LINKINFO = 18;
    private static final int IFLA_INFO_KIND = 1;

    /** Empty if there is no such interface, or it is of another kind. */
    public static Optional<Bridge> find(String name) {
        return Device.find(name)
                .filter(device -> kindOf(device).equals("bridge"))
                .map(Bridge::new);
    }

    public static boolean isTap(Device device) {
        return kindOf(device).equals("tun");
    }

    public static String commandToMake(String name) {
        return "ip link add " + name + " up type bridge";
    }

    /**
     * Unless its MAC address was set, a bridge takes the lowest of its ports'. Hosts that talk to this machine would then
     * be cut off by a port that comes or goes, so the address is set to what it is.
     */
    public void add(Device port) throws IOException {
        // A bridge that has lost all its ports has no address until it gets one.
        boolean fixed = fixAddress();
        byte[] index = Attributes.struct(Integer.BYTES).putInt(device.index()).array();
        change("add " + port.name() + " to " + device.name(), port, new Attributes().add(IFLA_MASTER, index));
        if (!fixed) {
            fixAddress();
        }
    }

    private boolean fixAddress() throws IOException {
        long address = Device.find(device.name()).map(Device::address).orElse(0L);
        if (address != 0) {
            byte[] padded = ByteBuffer.allocate(Long.BYTES).putLong(address).array();
            Attributes same = new Attributes().add(IFLA_ADDRESS, Arrays.copyOfRange(padded, 2, Long.BYTES));
            change("fix the address of " + device.name(), device, same);
        }
        return address != 0;
    }

    private static void change(String action, Device device, Attributes attributes) throws IOException {
        try (NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.ROUTE)) {
            socket.ask(action, request(SET_LINK, device, attributes));
        }
    }

    private static String kindOf(Device device) {
        try (NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.ROUTE)) {
            return socket.ask("look at " + device.name(), request(GET_LINK, device, new Attributes())).stream()
                    .map(link -> Attributes.slice(link, IFINFOMSG_BYTES, link.limit()))
                    .flatMap(attributes -> Attributes.find(attributes, IFLA_LINKINFO, IFLA_INFO_KIND).stream())
                    .map(Attributes::text)
                    .findFirst()
                    .orElse("");
        } catch (IOException gone) {
            return "";
        }
    }

    private static byte[] request(int type, Device device, Attributes attributes) {
        byte[] link =
                Attributes.struct(IFINFOMSG_BYTES).putInt(4, device.index()).array();
        return NetlinkSocket.message(type, NetlinkSocket.ACKNOWLEDGE, link, attributes);
    }
}
