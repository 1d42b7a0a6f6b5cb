package org.refrain.bench.sim;

import java.util.random.RandomGenerator;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/** Frames of a few flows that fetch pieces of a few files, so that payloads repeat whole, shifted and edited. */
final class Traffic {
    static final int FLOWS = 8;

    /** The last two flows are those that protocol 2 treats in ways of their own. */
    private static final int CALL = 6;

    private static final int BARE_ACKS = 7;
    private static final byte EXPEDITED_FORWARDING = (byte) (46 << 2);
    private static final int FILE_BYTES = 1 << 18;
    private static final byte[] TEXT = TestText.of(1, FILE_BYTES);
    private static final byte[] RANDOM = TestText.random(2, FILE_BYTES);
    private static final byte[][] HEADERS = {
        TestFrames.tcpFrame(80, new byte[0]),
        TestFrames.tcpFrame(443, new byte[0]),
        TestFrames.tagged(0x8100, 7, TestFrames.tcpFrame(81, new byte[0])),
        TestFrames.tagged(0x88A8, 9, TestFrames.tagged(0x8100, 7, TestFrames.tcpFrame(82, new byte[0]))),
        TestFrames.ethernet(Ethernet.IPV6, TestFrames.ipv6(Layout.TCP, TestFrames.tcp(83, new byte[0]))),
        TestFrames.ethernet(0x9999, new byte[20]),
        TestFrames.ethernet(Ethernet.IPV4, TestFrames.ipv4(Layout.UDP, TestFrames.udp(5004, new byte[16]))),
        TestFrames.tcpFrame(84, new byte[0]),
    };

    private final RandomGenerator random;
    private final Frame frame = new Frame(1600);
    private final int[] offsets = new int[FLOWS];
    private final int[] sizes = new int[FLOWS];
    private final int flows;
    private int serial;
    private byte site;

    Traffic(RandomGenerator random, boolean withCallAndAcks) {
        this.random = random;
        flows = withCallAndAcks ? FLOWS : CALL;
        for (int flow = 0; flow < flows; flow++) {
            sizes[flow] = random.nextInt(4) == 0 ? random.nextInt(500, 1400) : random.nextInt(20, 300);
        }
    }

    /** Gives the hosts other addresses than the near site's. */
    Traffic fromFarSite() {
        site = 1;
        return this;
    }

    Frame next() {
        int flow = random.nextInt(flows);
        if (flow == BARE_ACKS) {
            build(flow, TEXT, 0, 0);
            return frame;
        }
        int size = sizes[flow];
        if (random.nextInt(40) == 0 || offsets[flow] + size > FILE_BYTES) {
            offsets[flow] =
                    random.nextInt(FILE_BYTES / size) * size + (random.nextBoolean() ? 0 : -random.nextInt(size));
        }
        offsets[flow] = Math.max(0, offsets[flow]);
        build(flow, flow % 3 == 1 ? RANDOM : TEXT, offsets[flow], size);
        offsets[flow] += size;
        for (int edits = random.nextInt(8) - 4; edits > 0; edits--) {
            frame.bytes()[frame.length() - 1 - random.nextInt(size)] ^= (byte) random.nextInt();
        }
        return frame;
    }

    /** A frame of the first flow, with the whole of a payload. */
    Frame carrying(byte[] payload) {
        build(0, payload, 0, payload.length);
        return frame;
    }

    /** The source address ends in the flow's number. */
    static int flowOf(Frame frame) {
        return frame.bytes()[11];
    }

    /** It rises from frame to frame, and stands where TCP has its sequence number. */
    static int serialOf(Frame frame) {
        return Bytes.i32(frame.bytes(), HEADERS[flowOf(frame)].length - 16);
    }

    private void build(int flow, byte[] file, int offset, int size) {
        byte[] headers = HEADERS[flow];
        byte[] bytes = frame.set(headers, 0, headers.length).bytes();
        bytes[4] ^= site;
        bytes[10] ^= site;
        bytes[11] = (byte) flow;
        int ip = Ethernet.typeOffset(frame) + 2;
        boolean ipv6 = Bytes.u16(bytes, ip - 2) == Ethernet.IPV6;
        Bytes.put16(bytes, ipv6 ? ip + 4 : ip + 2, size + (ipv6 ? 20 : 40));
        if (flow == CALL) {
            bytes[ip + 1] = EXPEDITED_FORWARDING;
            Bytes.put16(bytes, ip + 2, size + 44);
            Bytes.put16(bytes, ip + 24, size + 24);
        }
        Bytes.put32(bytes, headers.length - 16, ++serial);
        System.arraycopy(file, offset, bytes, headers.length, size);
        frame.setLength(headers.length + size);
    }
}
