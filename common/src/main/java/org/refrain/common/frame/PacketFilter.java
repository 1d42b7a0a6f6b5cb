package org.refrain.common.frame;

import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Failure;

/**
 * A pcap filter as a classic BPF program. The handshake carries the program and both ends run it here, so they agree
 * on every frame whatever their versions of libpcap and whatever their name servers say.
 */
public final class PacketFilter {
    public static final PacketFilter NOTHING = new PacketFilter(new long[0]);
    /** The most that fits in one handshake frame at the smallest MTU. */
    private static final int MAX_INSTRUCTIONS = 144;

    private static final int LOAD = 0;
    private static final int LOAD_X = 1;
    private static final int STORE = 2;
    private static final int STORE_X = 3;
    private static final int ARITHMETIC = 4;
    private static final int JUMP = 5;
    private static final int RETURN = 6;
    private static final long OUT_OF_BOUNDS = -1;
    private static final long WORD = 0xFFFF_FFFFL;

    private final long[] program;

    /** Takes one long for each instruction, as made by {@link #instruction}. */
    public PacketFilter(long[] program) {
        if (program.length > MAX_INSTRUCTIONS) {
            throw Failure.usage(
                    "the --exclude filter compiles to " + program.length + " instructions, over the limit of "
                            + MAX_INSTRUCTIONS,
                    "shorten it, for example with 'net' and 'portrange'");
        }
        this.program = program.clone();
    }

    public static long instruction(int code, int jumpIfTrue, int jumpIfFalse, int operand) {
        return (long) (code & 0xFFFF) << 48
                | (long) (jumpIfTrue & 0xFF) << 40
                | (long) (jumpIfFalse & 0xFF) << 32
                | (operand & WORD);
    }

    public long[] program() {
        return program.clone();
    }

    /** A matcher with its own registers, for one thread. */
    public Predicate<Frame> newMatcher() {
        return program.length == 0 ? frame -> false : new Machine();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PacketFilter filter && Arrays.equals(program, filter.program);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(program);
    }

    private final class Machine implements Predicate<Frame> {
        private final long[] memory = new long[16];
        private long a;
        private long x;

        /** "port 22" must also exclude tagged frames, which in pcap's language it would not. */
        @Override
        public boolean test(Frame frame) {
            int tagBytes = Ethernet.typeOffset(frame) - Ethernet.ADDRESSES_BYTES;
            return run(frame, 0) || (tagBytes > 0 && run(frame, tagBytes));
        }

        /** Jumps only go forward, so any program ends. */
        private boolean run(Frame frame, int hiddenBytes) {
            Arrays.fill(memory, 0);
            a = 0;
            x = 0;
            for (long next = 0; next < program.length && a != OUT_OF_BOUNDS && x != OUT_OF_BOUNDS; next++) {
                long instruction = program[(int) next];
                int code = (int) (instruction >>> 48);
                long k = instruction & WORD;
                long operand = (code & 0x08) == 0 ? k : x;
                switch (code & 0x07) {
                    case LOAD -> a = load(code, k, frame, hiddenBytes);
                    case LOAD_X -> x = load(code, k, frame, hiddenBytes);
                    case STORE -> memory[(int) (k & 15)] = a;
                    case STORE_X -> memory[(int) (k & 15)] = x;
                    case ARITHMETIC -> a = calculate(code, operand);
                    case JUMP -> next += jump(code, operand, instruction);
                    case RETURN -> {
                        return ((code & 0x18) == 0 ? k : a) != 0;
                    }
                    default -> transfer(code);
                }
            }
            return false;
        }

        private void transfer(int code) {
            if ((code & 0x80) == 0) {
                x = a;
            } else {
                a = x;
            }
        }

        private long load(int code, long k, Frame frame, int hiddenBytes) {
            int size = 4 >> (code >> 3 & 3);
            return switch (code & 0xE0) {
                case 0x00 -> k;
                case 0x20 -> read(frame, k, size, hiddenBytes);
                case 0x40 -> read(frame, x + k, size, hiddenBytes);
                case 0x60 -> memory[(int) (k & 15)];
                case 0x80 -> frame.length() - hiddenBytes;
                default -> {
                    long versionAndLength = read(frame, k, 1, hiddenBytes);
                    yield versionAndLength == OUT_OF_BOUNDS ? OUT_OF_BOUNDS : (versionAndLength & 15) * 4;
                }
            };
        }

        private long read(Frame frame, long offset, int size, int hiddenBytes) {
            long at = offset < Ethernet.ADDRESSES_BYTES ? offset : offset + hiddenBytes;
            if (at + size > frame.length()) {
                return OUT_OF_BOUNDS;
            }
            long value = 0;
            for (int i = 0; i < size; i++) {
                value = value << 8 | Bytes.u8(frame.bytes(), (int) at + i);
            }
            return value;
        }

        private long calculate(int code, long operand) {
            return switch (code & 0xF0) {
                case 0x00 -> (a + operand) & WORD;
                case 0x10 -> (a - operand) & WORD;
                case 0x20 -> (a * operand) & WORD;
                case 0x30 -> operand == 0 ? OUT_OF_BOUNDS : a / operand;
                case 0x40 -> a | operand;
                case 0x50 -> a & operand;
                case 0x60 -> operand < 32 ? (a << operand) & WORD : 0;
                case 0x70 -> operand < 32 ? a >>> operand : 0;
                case 0x80 -> -a & WORD;
                case 0x90 -> operand == 0 ? OUT_OF_BOUNDS : a % operand;
                default -> a ^ operand;
            };
        }

        private long jump(int code, long operand, long instruction) {
            if ((code & 0xF0) == 0) {
                return instruction & WORD;
            }
            boolean taken = switch (code & 0xF0) {
                case 0x10 -> a == operand;
                case 0x20 -> a > operand;
                case 0x30 -> a >= operand;
                default -> (a & operand) != 0;
            };
            return instruction >>> (taken ? 40 : 32) & 0xFF;
        }
    }
}
