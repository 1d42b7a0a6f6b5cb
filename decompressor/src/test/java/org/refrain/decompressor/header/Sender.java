package org.refrain.decompressor.header;

import static org.refrain.common.TestFrames.ethernet;
import static org.refrain.common.TestFrames.hex;
import static org.refrain.common.TestFrames.ipv4;
import static org.refrain.common.TestFrames.ipv6;
import static org.refrain.common.TestFrames.join;
import static org.refrain.common.TestFrames.tagged;
import static org.refrain.common.TestFrames.u16;

import java.nio.ByteBuffer;
import java.util.Random;
import org.refrain.common.frame.Bytes;

/** One end of a made-up flow, whose frames have right lengths and checksums. */
final class Sender {
    enum Protocol {
        TCP,
        UDP,
        RTP,
        ESP,
        ESP_IN_UDP,
        WIREGUARD,
        QUIC,
        MODBUS
    }

    enum Path {
        IPV4,
        IPV6,
        VLAN,
        PPPOE,
        MPLS,
        VXLAN,
        GENEVE,
        GTP,
        GRE,
        IP_IN_IP
    }

    private final Protocol protocol;
    private final Path path;
    private final Random random;
    private final int port;
    private final int stream;
    private int host = 1;
    private int frames;
    private int sequence;
    private int acknowledged;
    private int clock;
    private int echo;
    private byte[] moreOptions = new byte[0];

    Sender(Protocol protocol, Path path, int seed) {
        this.protocol = protocol;
        this.path = path;
        random = new Random(seed);
        port = 10_000 + seed % 50_000;
        stream = random.nextInt();
        frames = random.nextInt();
        sequence = random.nextInt();
        acknowledged = random.nextInt();
        clock = random.nextInt();
        echo = random.nextInt();
    }

    Sender from(int address) {
        host = address;
        return this;
    }

    Sender tick(int ownTicks, int peerTicks) {
        clock += ownTicks;
        echo += peerTicks;
        return this;
    }

    Sender acknowledge(int bytes) {
        acknowledged += bytes;
        return this;
    }

    Sender withOptions(byte[] options) {
        moreOptions = options.clone();
        return this;
    }

    /** The next frame, with this many random bytes after all its headers. */
    byte[] next(int dataBytes) {
        byte[] data = new byte[dataBytes];
        random.nextBytes(data);
        frames++;
        return frame(
                switch (protocol) {
                    case TCP -> ip(6, tcp(443, data));
                    case UDP -> ip(17, udp(53, data));
                    case RTP -> ip(17, udp(5004, join(hex("8008"), u16(frames), u32(frames * 160), u32(stream), data)));
                    case ESP -> ip(50, join(u32(stream), u32(frames), data));
                    case ESP_IN_UDP -> ip(17, udp(4500, join(u32(stream), u32(frames), data)));
                    case WIREGUARD -> ip(17, udp(51_820, join(wireGuardHeader(), data)));
                    case QUIC -> ip(17, udp(443, join(quicHeader(), data)));
                    case MODBUS -> ip(6, tcp(502, join(u16(frames), u32(dataBytes + 1), hex("01"), data)));
                });
    }

    private byte[] wireGuardHeader() {
        return join(hex("04000000"), u32(stream), u32(Integer.reverseBytes(frames)), u32(0));
    }

    private byte[] quicHeader() {
        return join(new byte[] {(byte) (0x40 | random.nextInt(32))}, u32(stream), u32(~stream));
    }

    private byte[] frame(byte[] packet) {
        byte[] plain = ethernet(path == Path.IPV6 ? 0x86DD : 0x0800, packet);
        return switch (path) {
            case IPV4, IPV6 -> plain;
            case VLAN -> tagged(0x88A8, 7, tagged(0x8100, 9, plain));
            case PPPOE -> ethernet(0x8864, join(hex("11000007"), u16(packet.length + 2), hex("0021"), packet));
            case MPLS -> ethernet(0x8847, join(hex("0001004000020140"), packet));
            case VXLAN -> tunnel(17, udp(4789, join(hex("0800000000000700"), plain)));
            case GENEVE -> tunnel(17, udp(6081, join(hex("010065580000070001020300"), plain)));
            case GTP -> tunnel(17, udp(2152, join(hex("30ff"), u16(packet.length), u32(7), packet)));
            case GRE -> tunnel(47, join(hex("2000080000000007"), packet));
            case IP_IN_IP -> tunnel(4, packet);
        };
    }

    private byte[] tunnel(int carried, byte[] content) {
        return ethernet(0x0800, ip(carried, content));
    }

    private byte[] ip(int carried, byte[] content) {
        boolean six = path == Path.IPV6;
        byte[] packet = six ? ipv6(carried, content) : ipv4(carried, content);
        int start = packet.length - content.length;
        Bytes.put32(packet, six ? 20 : 12, host);
        if (six) {
            Bytes.put16(packet, 2, stream);
        } else {
            Bytes.put16(packet, 4, frames);
            Bytes.put16(packet, 10, 0);
            Bytes.put16(packet, 10, checksum(0, packet, 0, start));
        }
        if (carried == 6 || carried == 17) {
            int sum = checksum(carried + content.length, packet, six ? 8 : 12, packet.length);
            Bytes.put16(packet, start + (carried == 6 ? 16 : 6), sum == 0 && carried == 17 ? 0xFFFF : sum);
        }
        return packet;
    }

    private byte[] tcp(int peerPort, byte[] data) {
        byte[] options = join(hex("0101080a"), u32(clock), u32(echo), moreOptions);
        byte[] lengthAndFlags = u16((20 + options.length) << 10 | 0x10);
        byte[] numbers = join(u16(port), u16(peerPort), u32(sequence), u32(acknowledged));
        sequence += data.length;
        return join(numbers, lengthAndFlags, hex("01f600000000"), options, data);
    }

    private byte[] udp(int peerPort, byte[] data) {
        return join(u16(port), u16(peerPort), u16(8 + data.length), u16(0), data);
    }

    private static int checksum(int start, byte[] bytes, int from, int to) {
        long sum = start;
        for (int at = from; at < to; at++) {
            sum += Bytes.u8(bytes, at) << (at % 2 == 0 ? 8 : 0);
        }
        while (sum > 0xFFFF) {
            sum = (sum >> 16) + (sum & 0xFFFF);
        }
        return (int) sum ^ 0xFFFF;
    }

    private static byte[] u32(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }
}
