package org.refrain.common.header;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;

/**
 * Where a header has its fields, lengths and checksums. The walk reads none of those, so that a header and its skeleton
 * have the same shape. It stops at the first thing that it does not know, and any bytes have some shape.
 */
final class Shape {
    // The layers that state a length or a checksum.
    static final int IPV4 = 0;
    static final int IPV6 = 1;
    static final int TCP = 2;
    static final int UDP = 3;
    static final int PPPOE = 4;
    static final int GTP = 5;
    static final int MODBUS = 6;

    private static final int MAX_IP_HEADERS = 4;
    /** PPPoE, IP, UDP and GTP around each IP header, and a last PPPoE header and a prefix. */
    private static final int MAX_LAYERS = 4 * MAX_IP_HEADERS + 2;

    private static final int LAYER_BYTES = 3;
    private static final int BRIDGED_ETHERNET = 0x6558;
    private static final int TIMESTAMP_OPTION = 0x080A;

    /** Each field's offset; then, for each layer, its kind, its offset and that of the IP header around it. */
    private final byte[] table = new byte[Field.COUNT + MAX_LAYERS * LAYER_BYTES];

    private int fields;
    private int layers;
    private int end;
    private int ip;
    private int ipHeaders;

    /** Walks a header that ends at {@code headerEnd}, where its prefix starts. */
    void find(byte[] bytes, int headerEnd, int prefix) {
        fields = 0;
        layers = 0;
        ipHeaders = 0;
        end = headerEnd;
        ethernet(bytes, 0);
        prefix(prefix);
    }

    void set(Shape other) {
        fields = other.fields;
        layers = other.layers;
        System.arraycopy(other.table, 0, table, 0, Field.COUNT + layers * LAYER_BYTES);
    }

    /** The set of fields that stand in the header. */
    int fields() {
        return fields;
    }

    int offset(int fieldIndex) {
        return Bytes.u8(table, fieldIndex);
    }

    int layers() {
        return layers;
    }

    int layerKind(int layer) {
        return table[Field.COUNT + layer * LAYER_BYTES];
    }

    int layerOffset(int layer) {
        return Bytes.u8(table, Field.COUNT + layer * LAYER_BYTES + 1);
    }

    int ipOffset(int layer) {
        return Bytes.u8(table, Field.COUNT + layer * LAYER_BYTES + 2);
    }

    private void ethernet(byte[] bytes, int at) {
        int type = Ethernet.typeOffset(bytes, at, end);
        if (type >= 0) {
            network(bytes, Bytes.u16(bytes, type), type + 2);
        }
    }

    private void network(byte[] bytes, int type, int at) {
        switch (type) {
            case Ethernet.IPV4, Ethernet.IPV6 -> ip(bytes, at);
            case 0x8847, 0x8848 -> mpls(bytes, at);
            case 0x8864 -> pppoe(bytes, at);
            default -> {}
        }
    }

    private void mpls(byte[] bytes, int at) {
        int next = at + 4;
        while (next <= end && (bytes[next - 2] & 1) == 0) {
            next += 4;
        }
        ip(bytes, next);
    }

    private void pppoe(byte[] bytes, int at) {
        if (at + 8 <= end) {
            layer(PPPOE, at);
            ip(bytes, at + 8);
        }
    }

    private void ip(byte[] bytes, int at) {
        if (at + 20 > end || ipHeaders++ == MAX_IP_HEADERS) {
            return;
        }
        ip = at;
        int version = Bytes.u8(bytes, at) >> 4;
        if (version == 4) {
            ipv4(bytes, at);
        } else if (version == 6 && at + 40 <= end) {
            ipv6(bytes, at);
        }
    }

    private void ipv4(byte[] bytes, int at) {
        int next = at + (bytes[at] & 0xF) * 4;
        if (next < at + 20 || next > end) {
            return;
        }
        layer(IPV4, at);
        if ((fields & Field.IP_ID.bit()) != 0) {
            place(Field.OUTER_IP_ID, offset(Field.IP_ID.index()));
        }
        place(Field.IP_ID, at + 4);
        if ((Bytes.u16(bytes, at + 6) & 0x3FFF) == 0) {
            transport(bytes, Bytes.u8(bytes, at + 9), next);
        }
    }

    private void ipv6(byte[] bytes, int at) {
        layer(IPV6, at);
        place(Field.FLOW_LABEL, at + 1);
        int type = Bytes.u8(bytes, at + 6);
        int next = at + 40;
        while ((type == 0 || type == 43 || type == 60) && next + 8 <= end) {
            type = Bytes.u8(bytes, next);
            next += (Bytes.u8(bytes, next + 1) + 1) * 8;
        }
        transport(bytes, type, next);
    }

    private void transport(byte[] bytes, int protocol, int at) {
        switch (protocol) {
            case 6 -> tcp(bytes, at);
            case 17 -> udp(bytes, at);
            case 47 -> gre(bytes, at);
            case 4, 41 -> ip(bytes, at);
            default -> {}
        }
    }

    private void tcp(byte[] bytes, int at) {
        if (at + 20 > end) {
            return;
        }
        layer(TCP, at);
        ports(at);
        place(Field.TCP_SEQUENCE, at + 4);
        place(Field.TCP_ACKNOWLEDGEMENT, at + 8);
        place(Field.FLAGS, at + 13);
        place(Field.TCP_WINDOW, at + 14);
        int option = at + 20;
        while (option + 10 <= end) {
            if (Bytes.u16(bytes, option) == TIMESTAMP_OPTION) {
                place(Field.TCP_TIMESTAMP, option + 2);
                place(Field.TCP_TIMESTAMP_ECHO, option + 6);
                return;
            }
            option += Bytes.u8(bytes, option) <= 1 ? 1 : Math.max(2, Bytes.u8(bytes, option + 1));
        }
    }

    private void udp(byte[] bytes, int at) {
        int next = at + 8;
        if (next > end) {
            return;
        }
        layer(UDP, at);
        if (next + 8 > end) {
            ports(at);
            return;
        }
        switch (Bytes.u16(bytes, at + 2)) {
            case 4789, 8472 -> ethernet(bytes, next + 8); // VXLAN
            case 6081 -> ethernet(bytes, next + 8 + (bytes[next] & 0x3F) * 4); // Geneve
            case 2152 -> gtp(bytes, next);
            default -> {}
        }
    }

    private void gre(byte[] bytes, int at) {
        if (at + 4 > end) {
            return;
        }
        int next = at + 4 + 4 * Integer.bitCount(Bytes.u8(bytes, at));
        int type = Bytes.u16(bytes, at + 2);
        if (type == BRIDGED_ETHERNET) {
            ethernet(bytes, next);
        } else {
            network(bytes, type, next);
        }
    }

    private void gtp(byte[] bytes, int at) {
        layer(GTP, at);
        int next = at + ((bytes[at] & 7) == 0 ? 8 : 12);
        while ((bytes[at] & 4) != 0 && next < end && bytes[next - 1] != 0 && bytes[next] != 0) {
            next += Bytes.u8(bytes, next) * 4;
        }
        ip(bytes, next);
    }

    private void prefix(int code) {
        switch (code) {
            case Prefix.NONE -> {}
            case Prefix.RTP -> {
                place(Field.FLAGS, end + 1);
                place(Field.SHORT_COUNTER, end + 2);
                place(Field.RTP_TIMESTAMP, end + 4);
            }
            case Prefix.ESP -> place(Field.LONG_COUNTER, end + 4);
            case Prefix.WIREGUARD -> place(Field.LONG_COUNTER, end + 8);
            case Prefix.MODBUS -> {
                place(Field.SHORT_COUNTER, end);
                layer(MODBUS, end);
            }
            default -> place(Field.FLAGS, end);
        }
    }

    private void ports(int at) {
        place(Field.SOURCE_PORT, at);
        place(Field.DESTINATION_PORT, at + 2);
    }

    private void place(Field field, int at) {
        fields |= field.bit();
        table[field.index()] = (byte) at;
    }

    private void layer(int kind, int at) {
        int entry = Field.COUNT + layers++ * LAYER_BYTES;
        table[entry] = (byte) kind;
        table[entry + 1] = (byte) at;
        table[entry + 2] = (byte) ip;
    }
}
