package org.refrain.appliance.netlink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.refrain.appliance.linux.Device;

/** The traffic control filter that sends all that arrives on a port out of another: u32, with the action mirred. */
public record Redirect(Device port) {
    /** Our EtherType in decimal: the priority that tells our filter from any others. */
    public static final int PRIORITY = 34997;

    private static final int NEW_QDISC = 36;
    private static final int DELETE_QDISC = 37;
    private static final int GET_QDISC = 38;
    private static final int NEW_FILTER = 44;
    private static final int DELETE_FILTER = 45;
    private static final int GET_FILTER = 46;

    // struct tcmsg: | family and padding, 4 | interface, 4 | handle, 4 | parent, 4 | priority and protocol, 4 |
    private static final int INTERFACE_AT = 4;
    private static final int HANDLE_AT = 8;
    private static final int PARENT_AT = 12;
    private static final int INFO_AT = 16;
    private static final int TCMSG_BYTES = 20;

    private static final int QDISC_HANDLE = 0xFFFF_0000;
    private static final int QDISC_PARENT = 0xFFFF_FFF1;
    /** The arriving side of an ingress qdisc and of a clsact alike. */
    private static final int FILTER_PARENT = 0xFFFF_FFF2;

    private static final int KIND = 1;
    private static final int OPTIONS = 2;
    private static final int U32_SELECTOR = 5;
    private static final int U32_ACTIONS = 7;
    private static final int FIRST_ACTION = 1;
    private static final int MIRRED_PARAMETERS = 2;

    // struct tc_u32_sel with one key, whose mask of zero matches everything.
    private static final int SELECTOR_BYTES = 32;
    private static final int KEY_COUNT_AT = 2;
    private static final byte TERMINAL = 1;

    // struct tc_mirred
    private static final int VERDICT_AT = 8;
    private static final int DIRECTION_AT = 20;
    private static final int TARGET_AT = 24;
    private static final int MIRRED_BYTES = 28;
    private static final int STOLEN = 4;
    private static final int EGRESS_REDIRECT = 1;

    /** Whether the filter is there, wherever it leads. */
    public boolean exists() throws IOException {
        return !filters(PRIORITY).isEmpty();
    }

    public boolean leadsTo(Device target) throws IOException {
        return filters(PRIORITY).stream()
                .flatMap(
                        filter -> Attributes.find(
                                attributesOf(filter), OPTIONS, U32_ACTIONS, FIRST_ACTION, OPTIONS, MIRRED_PARAMETERS)
                                .stream())
                .anyMatch(mirred -> mirred.limit() >= MIRRED_BYTES
                        && mirred.getInt(DIRECTION_AT) == EGRESS_REDIRECT
                        && mirred.getInt(TARGET_AT) == target.index());
    }

    public void leadTo(Device target) throws IOException {
        if (leadsTo(target)) {
            return;
        }
        if (qdiscKind().isEmpty()) {
            ask("add a qdisc to", NEW_QDISC, NetlinkSocket.CREATE_NEW, qdisc(), new Attributes().add(KIND, "ingress"));
        } else if (exists()) {
            // It leads to a port that has since been removed.
            remove();
        }
        ask("add a filter to", NEW_FILTER, NetlinkSocket.CREATE_NEW, filter(PRIORITY), redirectAllTo(target));
    }

    public void remove() throws IOException {
        ask("remove the filter of", DELETE_FILTER, 0, filter(PRIORITY), new Attributes());
    }

    /** Slower than {@link #remove}. A qdisc that somebody else has a use for stays. */
    public void removeIdleQdisc() throws IOException {
        if (qdiscKind().equals(Optional.of("ingress")) && filters(0).isEmpty()) {
            ask("remove the qdisc of", DELETE_QDISC, 0, qdisc(), new Attributes());
        }
    }

    private static Attributes redirectAllTo(Device target) {
        ByteBuffer selector = Attributes.struct(SELECTOR_BYTES).put(0, TERMINAL).put(KEY_COUNT_AT, (byte) 1);
        ByteBuffer mirred = Attributes.struct(MIRRED_BYTES)
                .putInt(VERDICT_AT, STOLEN)
                .putInt(DIRECTION_AT, EGRESS_REDIRECT)
                .putInt(TARGET_AT, target.index());
        Attributes action = new Attributes()
                .add(KIND, "mirred")
                .add(OPTIONS, new Attributes().add(MIRRED_PARAMETERS, Attributes.bytesOf(mirred)));
        Attributes options = new Attributes()
                .add(U32_SELECTOR, Attributes.bytesOf(selector))
                .add(U32_ACTIONS, new Attributes().add(FIRST_ACTION, action));
        return new Attributes().add(KIND, "u32").add(OPTIONS, options);
    }

    /** Those of one priority, or for 0 all. */
    private List<ByteBuffer> filters(int priority) throws IOException {
        return ask("list the filters of", GET_FILTER, NetlinkSocket.DUMP, filter(priority), new Attributes());
    }

    private Optional<String> qdiscKind() throws IOException {
        return ask("list the qdiscs of", GET_QDISC, NetlinkSocket.DUMP, qdisc(), new Attributes()).stream()
                .filter(each -> each.getInt(INTERFACE_AT) == port.index() && each.getInt(PARENT_AT) == QDISC_PARENT)
                .findFirst()
                .flatMap(each -> Attributes.find(attributesOf(each), KIND))
                .map(Attributes::text);
    }

    private ByteBuffer qdisc() {
        return tcmsg(QDISC_PARENT).putInt(HANDLE_AT, QDISC_HANDLE);
    }

    private ByteBuffer filter(int priority) {
        // ETH_P_ALL, in network byte order.
        int everyProtocol = Attributes.struct(Short.BYTES).put(1, (byte) 3).getShort(0);
        return tcmsg(FILTER_PARENT).putInt(INFO_AT, priority == 0 ? 0 : priority << Short.SIZE | everyProtocol);
    }

    private ByteBuffer tcmsg(int parent) {
        return Attributes.struct(TCMSG_BYTES).putInt(INTERFACE_AT, port.index()).putInt(PARENT_AT, parent);
    }

    private static ByteBuffer attributesOf(ByteBuffer reply) {
        return Attributes.slice(reply, TCMSG_BYTES, reply.limit());
    }

    private List<ByteBuffer> ask(String action, int type, int flags, ByteBuffer tcmsg, Attributes attributes)
            throws IOException {
        try (NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.ROUTE)) {
            return socket.ask(
                    action + " " + port.name(),
                    NetlinkSocket.message(
                            type, flags | NetlinkSocket.ACKNOWLEDGE, Attributes.bytesOf(tcmsg), attributes));
        }
    }
}
