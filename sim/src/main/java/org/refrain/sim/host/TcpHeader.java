package org.refrain.sim.host;

import org.refrain.common.frame.Bytes;

/**
 * A TCP header with its options in the order that Linux gives them.
 *
 * <pre>
 * on a SYN:  MSS, SACK permitted, timestamps, NOP, window scale
 * otherwise: NOP, NOP, timestamps [, NOP, NOP, up to three SACK blocks]
 * </pre>
 */
final class TcpHeader {
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int PSH = 0x08;
    static final int ACK = 0x10;
    static final int MOST_BLOCKS = 3;
    /** With timestamps, and no SACK blocks. */
    static final int USUAL_BYTES = 32;
    /** About what Linux's default buffers grow to. */
    static final int WINDOW_BYTES = 3 << 20;

    private static final int SEQUENCE = Packets.TRANSPORT + 4;
    private static final int ACKNOWLEDGEMENT = Packets.TRANSPORT + 8;
    private static final int DATA_OFFSET = Packets.TRANSPORT + 12;
    private static final int FLAGS = Packets.TRANSPORT + 13;
    private static final int WINDOW = Packets.TRANSPORT + 14;
    private static final int OPTIONS = Packets.TRANSPORT + 20;
    private static final int BLOCKS = Packets.TRANSPORT + USUAL_BYTES + 4;
    private static final int WINDOW_SCALE = 7;

    int sequence;
    int acknowledgement;
    int flags;
    int timestamp;
    int echo;
    int blocks;
    /** Each block's start, then its end. */
    final int[] edges = new int[2 * MOST_BLOCKS];

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns where the payload starts. */
    int read(byte[] bytes) {
        sequence = Bytes.i32(bytes, SEQUENCE);
        acknowledgement = Bytes.i32(bytes, ACKNOWLEDGEMENT);
        flags = Bytes.u8(bytes, FLAGS);
        timestamp = Bytes.i32(bytes, timestampOffset());
        echo = Bytes.i32(bytes, timestampOffset() + 4);
        int payload = Packets.TRANSPORT + 4 * (Bytes.u8(bytes, DATA_OFFSET) >> 4);
        blocks = has(SYN) ? 0 : Math.max(0, payload - BLOCKS) / 8;
        for (int edge = 0; edge < 2 * blocks; edge++) {
            edges[edge] = Bytes.i32(bytes, BLOCKS + 4 * edge);
        }
        return payload;
    }

    /** Returns where the payload starts. */
    int write(byte[] bytes, int mtu) {
        Bytes.put32(bytes, SEQUENCE, sequence);
        Bytes.put32(bytes, ACKNOWLEDGEMENT, acknowledgement);
        bytes[FLAGS] = (byte) flags;
        Bytes.put16(bytes, WINDOW, has(SYN) ? 0xFFFF : WINDOW_BYTES >> WINDOW_SCALE);
        int payload = has(SYN) ? writeSynOptions(bytes, mtu) : writeOptions(bytes);
        Bytes.put32(bytes, timestampOffset(), timestamp);
        Bytes.put32(bytes, timestampOffset() + 4, echo);
        bytes[DATA_OFFSET] = (byte) ((payload - Packets.TRANSPORT) << 2);
        return payload;
    }

    private int timestampOffset() {
        return OPTIONS + (has(SYN) ? 8 : 4);
    }

    private static int writeSynOptions(byte[] bytes, int mtu) {
        Bytes.put32(bytes, OPTIONS, 0x0204_0000 | (mtu - (OPTIONS - Packets.IP)));
        Bytes.put32(bytes, OPTIONS + 4, 0x0402_080A);
        Bytes.put32(bytes, OPTIONS + 16, 0x0103_0300 | WINDOW_SCALE);
        return OPTIONS + 20;
    }

    private int writeOptions(byte[] bytes) {
        Bytes.put32(bytes, OPTIONS, 0x0101_080A);
        if (blocks == 0) {
            return Packets.TRANSPORT + USUAL_BYTES;
        }
        Bytes.put32(bytes, BLOCKS - 4, 0x0101_0502 + 8 * blocks);
        for (int edge = 0; edge < 2 * blocks; edge++) {
            Bytes.put32(bytes, BLOCKS + 4 * edge, edges[edge]);
        }
        return BLOCKS + 8 * blocks;
    }
}
