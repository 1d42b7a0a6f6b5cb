package org.refrain.appliance.port;

import java.io.IOException;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.link.wire.Datagram;

/**
 * The untagged datagrams of protocol 2 that fit a slot of the ring. No sender leaves work in one to its NIC, and the link
 * drops one that comes twice. So the {@link OffloadSocket} need not see them while pcap serves the port.
 *
 * @param etherType or {@link #NONE}
 */
record OwnDatagrams(int etherType, int maxFrameBytes) {
    /** For a port on which none are expected. */
    static final int NONE = -1;

    private static final int ATTACH_FILTER = 26;
    private static final int DETACH_FILTER = 27;

    // Classic BPF.
    private static final int LOAD_WORD = 0x20;
    private static final int LOAD_HALF = 0x28;
    private static final int LOAD_BYTE = 0x30;
    private static final int LOAD_LENGTH = 0x80;
    private static final int SHIFT_RIGHT = 0x74;
    private static final int IF_EQUAL = 0x15;
    private static final int IF_GREATER = 0x25;
    private static final int RETURN = 0x06;
    private static final int HAS_TAG = -0x1000 + 48;
    private static final int INSTRUCTION_BYTES = 8;
    private static final int PROGRAM_HEADER_BYTES = 16;

    boolean includes(Frame frame) {
        return frame.length() > Ethernet.HEADER_BYTES
                && frame.length() <= maxFrameBytes
                && Bytes.u16(frame.bytes(), Ethernet.ADDRESSES_BYTES) == etherType
                && Datagram.hasOurVersion(frame.bytes(), Ethernet.HEADER_BYTES, frame.length());
    }

    /** Has the kernel keep from the socket exactly what this {@link #includes}. */
    void hideFrom(int socket) throws IOException {
        // The operation, how many to skip if true and if false, and the operand.
        int[][] program = {
            {LOAD_LENGTH, 0, 0, 0},
            {IF_GREATER, 0, 9, Ethernet.HEADER_BYTES},
            {IF_GREATER, 8, 0, maxFrameBytes},
            {LOAD_WORD, 0, 0, HAS_TAG},
            {IF_EQUAL, 0, 6, 0},
            {LOAD_HALF, 0, 0, Ethernet.ADDRESSES_BYTES},
            {IF_EQUAL, 0, 4, etherType},
            {LOAD_BYTE, 0, 0, Ethernet.HEADER_BYTES},
            {SHIFT_RIGHT, 0, 0, 4},
            {IF_EQUAL, 0, 1, Datagram.VERSION},
            {RETURN, 0, 0, 0},
            {RETURN, 0, 0, Integer.MAX_VALUE}
        };
        try (NativeBuffer request = NativeBuffer.zeroed(PROGRAM_HEADER_BYTES + program.length * INSTRUCTION_BYTES)) {
            request.bytes().putShort(0, (short) program.length).putLong(8, request.address() + PROGRAM_HEADER_BYTES);
            request.bytes().position(PROGRAM_HEADER_BYTES);
            for (int[] step : program) {
                request.bytes()
                        .putShort((short) step[0])
                        .put((byte) step[1])
                        .put((byte) step[2])
                        .putInt(step[3]);
            }
            Libc.check(
                    Libc.setsockopt(socket, Libc.SOL_SOCKET, ATTACH_FILTER, request.address(), PROGRAM_HEADER_BYTES),
                    "filter a packet socket");
        }
    }

    void showTo(int socket) {
        Libc.setOption(socket, Libc.SOL_SOCKET, DETACH_FILTER, 0);
    }
}
