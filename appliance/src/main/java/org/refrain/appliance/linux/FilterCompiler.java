package org.refrain.appliance.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.refrain.common.Failure;
import org.refrain.common.frame.PacketFilter;

/** Compiles pcap's filter language for Ethernet frames. */
public final class FilterCompiler {
    public static final int WHOLE_FRAME = 1 << 20;

    private static final short RETURN_CONSTANT = 0x06;
    private static final int JUMP_ALWAYS = 0x05;
    /** At a negative offset, Linux's own facts about a frame are loaded. */
    private static final int LOAD_ABSOLUTE = 0x20;

    private static final int LOAD_SIZE = 0x18;
    private static final int DLT_EN10MB = 1;
    private static final int NETMASK_UNKNOWN = -1;
    /** struct bpf_program: the count of instructions, then a pointer to them. */
    private static final int PROGRAM_BYTES = 16;

    private static final int INSTRUCTION_BYTES = 8;

    private FilterCompiler() {}

    public static PacketFilter compile(String expression) {
        if (expression.isBlank()) {
            return PacketFilter.NOTHING;
        }
        ByteBuffer code = instructions(expression);
        long[] program = new long[code.remaining() / INSTRUCTION_BYTES];
        Arrays.setAll(program, i -> PacketFilter.instruction(code.getShort(), code.get(), code.get(), code.getInt()));
        Arrays.stream(program).forEach(instruction -> requirePortable(expression, instruction));
        return new PacketFilter(program);
    }

    /** The peer runs the program too, and a peer of any version follows only forward jumps and sees only the frame. */
    private static void requirePortable(String expression, long instruction) {
        int code = (int) (instruction >>> 48);
        int operand = (int) instruction;
        if (code == JUMP_ALWAYS && operand < 0) {
            throw Failure.usage(
                    "'" + expression + "' needs a loop, which the two ends cannot run",
                    "write 'proto' in place of 'protochain', or name hosts or networks");
        }
        if ((code & ~LOAD_SIZE) == LOAD_ABSOLUTE && operand < 0) {
            throw Failure.usage(
                    "'" + expression + "' asks for what is not in the frame, which the far end cannot know",
                    "use 'src' and 'dst' in place of 'inbound', 'outbound' and 'ifindex'");
        }
    }

    /**
     * Has the kernel give a socket so many bytes of each frame that matches, and of each other; 0 for none.
     *
     * @deprecated Refrain's own sockets take every frame.
     */
    @Deprecated
    public static void attach(int socket, String expression, int matchingBytes, int otherBytes) throws IOException {
        int attachFilter = 26;
        ByteBuffer code = instructions(expression);
        for (int at = 0; at < code.limit(); at += INSTRUCTION_BYTES) {
            if (code.getShort(at) == RETURN_CONSTANT) {
                code.putInt(at + 4, code.getInt(at + 4) == 0 ? otherBytes : matchingBytes);
            }
        }
        try (NativeBuffer program = NativeBuffer.zeroed(PROGRAM_BYTES + code.remaining())) {
            program.bytes()
                    .putShort(0, (short) (code.remaining() / INSTRUCTION_BYTES))
                    .putLong(8, program.address() + PROGRAM_BYTES)
                    .put(PROGRAM_BYTES, code, 0, code.remaining());
            Libc.check(
                    Libc.setsockopt(socket, Libc.SOL_SOCKET, attachFilter, program.address(), PROGRAM_BYTES),
                    "attach a socket filter");
        }
    }

    private static ByteBuffer instructions(String expression) {
        Libpcap.load();
        long handle = Libpcap.openDead(DLT_EN10MB, WHOLE_FRAME);
        try (NativeBuffer program = NativeBuffer.zeroed(PROGRAM_BYTES)) {
            if (Libpcap.compile(handle, program.address(), expression, 1, NETMASK_UNKNOWN) != 0) {
                throw Failure.usage(
                        "'" + expression + "' is not a pcap filter (" + Libpcap.geterr(handle) + ")",
                        "write it as for tcpdump, like 'port 22 or net 10.1.0.0/16'");
            }
            byte[] code = new byte[program.bytes().getInt(0) * INSTRUCTION_BYTES];
            NativeBuffer.view(program.bytes().getLong(8), code.length).get(code);
            Libpcap.freecode(program.address());
            return ByteBuffer.wrap(code).order(ByteOrder.nativeOrder());
        } finally {
            Libpcap.close(handle);
        }
    }
}
