package org.refrain.appliance.netlink;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.refrain.appliance.linux.Device;

/** What {@code ip address} and {@code ip route get} do. */
public final class Addressing {
    private static final int NEW_ADDRESS = 20;
    private static final int DELETE_ADDRESS = 21;
    private static final int GET_ADDRESS = 22;
    private static final int GET_ROUTE = 26;
    private static final byte AF_INET = 2;
    private static final byte AF_INET6 = 10;

    // struct ifaddrmsg: | family | prefix length | flags | scope | interface, 4 |
    private static final int IFADDRMSG_BYTES = 8;
    private static final int IFA_ADDRESS = 1;
    private static final int IFA_LOCAL = 2;
    /** An IPv6 address that waits to hear of duplicates is of no use for a second or two. */
    private static final byte NO_DAD = 0x02;

    private static final int PERMANENT = 0x80;
    private static final int GLOBAL_SCOPE = 0;

    private static final int RTMSG_BYTES = 12;
    private static final int RTA_DST = 1;
    private static final int RTA_OIF = 4;

    private Addressing() {}

    /** Gives the device these addresses and no other fixed ones. One that it has already is left, with its routes. */
    public static void assign(Device device, List<Cidr> wanted) throws IOException {
        try (NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.ROUTE)) {
            for (Cidr cidr : fixedOn(socket, device)) {
                // An IPv4 network's first address takes the others with it.
                if (!wanted.contains(cidr) && fixedOn(socket, device).contains(cidr)) {
                    socket.ask("remove " + cidr + " from " + device.name(), change(DELETE_ADDRESS, 0, device, cidr));
                }
            }
            for (Cidr cidr : wanted) {
                if (!fixedOn(socket, device).contains(cidr)) {
                    socket.ask(
                            "give " + device.name() + " the address " + cidr,
                            change(NEW_ADDRESS, NetlinkSocket.CREATE_NEW, device, cidr));
                }
            }
        }
    }

    /** The index of the interface by which the kernel would now send to this address; empty if it has no route. */
    public static OptionalInt interfaceTowards(byte[] address) {
        byte[] request = Attributes.struct(RTMSG_BYTES)
                .put(family(address))
                .put((byte) (address.length * Byte.SIZE))
                .array();
        Attributes destination = new Attributes().add(RTA_DST, address);
        try (NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.ROUTE)) {
            return socket
                    .ask(
                            "find a route",
                            NetlinkSocket.message(GET_ROUTE, NetlinkSocket.ACKNOWLEDGE, request, destination))
                    .stream()
                    .flatMap(route ->
                            Attributes.find(Attributes.slice(route, RTMSG_BYTES, route.limit()), RTA_OIF).stream())
                    .mapToInt(index -> index.getInt(0))
                    .findFirst();
        } catch (IOException unreachable) {
            return OptionalInt.empty();
        }
    }

    private static List<Cidr> fixedOn(NetlinkSocket socket, Device device) throws IOException {
        byte[] all =
                NetlinkSocket.message(GET_ADDRESS, NetlinkSocket.DUMP, new byte[IFADDRMSG_BYTES], new Attributes());
        List<Cidr> found = new ArrayList<>();
        for (ByteBuffer entry : socket.ask("list addresses", all)) {
            ByteBuffer address = Attributes.find(Attributes.slice(entry, IFADDRMSG_BYTES, entry.limit()), IFA_ADDRESS)
                    .orElse(null);
            boolean fixed = (entry.get(2) & PERMANENT) != 0 && entry.get(3) == GLOBAL_SCOPE;
            if (address != null && fixed && entry.getInt(4) == device.index()) {
                found.add(new Cidr(InetAddress.getByAddress(Attributes.bytesOf(address)), entry.get(1) & 0xFF));
            }
        }
        return found;
    }

    private static byte[] change(int type, int flags, Device device, Cidr cidr) {
        byte[] address = cidr.address().getAddress();
        byte[] request = Attributes.struct(IFADDRMSG_BYTES)
                .put(family(address))
                .put((byte) cidr.prefixLength())
                .put(family(address) == AF_INET6 ? NO_DAD : 0)
                .putInt(4, device.index())
                .array();
        return NetlinkSocket.message(
                type, flags | NetlinkSocket.ACKNOWLEDGE, request, new Attributes().add(IFA_LOCAL, address));
    }

    private static byte family(byte[] address) {
        return address.length == Integer.BYTES ? AF_INET : AF_INET6;
    }
}
