package org.refrain.appliance.netlink;

import java.io.IOException;
import org.refrain.appliance.linux.Device;

/**
 * An nftables chain that drops all that arrives on a port, after packet sockets and the bypass have had it and before
 * any protocol of the box does. It belongs to a socket, so it ends with the process and outlasts a firewall's reload.
 */
public final class DropChain implements AutoCloseable {
    private static final byte NFTABLES = 10;
    private static final int BATCH_BEGIN = 16;
    private static final int BATCH_END = 17;
    private static final int NEW_TABLE = NFTABLES << 8;
    private static final int NEW_CHAIN = NFTABLES << 8 | 3;
    private static final byte NETDEV_FAMILY = 5;

    private static final int TABLE_NAME = 1;
    private static final int TABLE_FLAGS = 2;
    private static final int OWNED_BY_SOCKET = 2;

    private static final int CHAIN_TABLE = 1;
    private static final int CHAIN_NAME = 3;
    private static final int CHAIN_HOOK = 4;
    private static final int CHAIN_POLICY = 5;
    private static final int CHAIN_TYPE = 7;
    private static final int DROP = 0;

    private static final int HOOK_NUMBER = 1;
    private static final int HOOK_PRIORITY = 2;
    private static final int HOOK_DEVICE = 3;
    private static final int INGRESS = 0;
    private static final int AFTER_OTHER_CHAINS = 10_000;

    private final NetlinkSocket owner;

    public DropChain(Device port) throws IOException {
        String name = "refrain-" + port.index();
        Attributes table = new Attributes().add(TABLE_NAME, name).addBigEndian(TABLE_FLAGS, OWNED_BY_SOCKET);
        Attributes hook = new Attributes()
                .addBigEndian(HOOK_NUMBER, INGRESS)
                .addBigEndian(HOOK_PRIORITY, AFTER_OTHER_CHAINS)
                .add(HOOK_DEVICE, port.name());
        Attributes chain = new Attributes()
                .add(CHAIN_TABLE, name)
                .add(CHAIN_NAME, "arriving")
                .add(CHAIN_TYPE, "filter")
                .add(CHAIN_HOOK, hook)
                .addBigEndian(CHAIN_POLICY, DROP);
        // struct nfgenmsg: | family, 1 | version, 1 | subsystem, 2, big-endian |
        byte[] batch = {0, 0, 0, NFTABLES};
        byte[] netdev = {NETDEV_FAMILY, 0, 0, 0};
        owner = new NetlinkSocket(NetlinkSocket.NETFILTER);
        try {
            owner.ask(
                    "add an nftables chain",
                    NetlinkSocket.message(BATCH_BEGIN, 0, batch, new Attributes()),
                    NetlinkSocket.message(NEW_TABLE, NetlinkSocket.CREATE_NEW, netdev, table),
                    NetlinkSocket.message(
                            NEW_CHAIN, NetlinkSocket.CREATE_NEW | NetlinkSocket.ACKNOWLEDGE, netdev, chain),
                    NetlinkSocket.message(BATCH_END, 0, batch, new Attributes()));
        } catch (IOException e) {
            owner.close();
            throw e;
        }
    }

    @Override
    public void close() {
        owner.close();
    }
}
