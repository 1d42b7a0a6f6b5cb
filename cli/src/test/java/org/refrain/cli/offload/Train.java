package org.refrain.cli.offload;

import static org.refrain.cli.offload.Packets.CWR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.refrain.cli.offload.Packets.Ip;
import org.refrain.lab.Guest;

/** A payload as one frame that a guest leaves to its NIC, and as the frames that a wire should then carry. */
record Train(Wrapping wrapping, Ip ip, Transport transport, int segmentBytes) {
    private static final int ACK = 0x10;
    private static final int FIN_AND_PUSH = 0x09;
    /** It wraps around within a train. */
    private static final int FIRST_SEQUENCE = -2000;

    enum Transport {
        UDP,
        TCP,
        /** CWR belongs to the first segment. */
        TCP_WITH_CLASSIC_ECN,
        /** CWR is a bit of a counter, which every segment carries. */
        TCP_WITH_ACCURATE_ECN
    }

    /** A payload of one segment leaves only its checksum to do. */
    void send(Guest guest, byte[] payload) {
        byte[] carried = carry(payload, 0, payload.length);
        byte[] frame = frame(0, carried);
        int start = frame.length - carried.length;
        int field = transport == Transport.UDP ? 6 : 16;
        Packets.put(frame, start + field, ip.pseudoHeader(protocol(), carried.length));
        boolean merged = payload.length > segmentBytes;
        guest.send(frame, new Guest.Work(start, field, merged ? mergeType() : 0, merged ? segmentBytes : 0));
    }

    /** As from a NIC that has merged what it received, and names no checksum. */
    void sendWithoutPlace(Guest guest, byte[] payload) {
        guest.send(frame(0, carry(payload, 0, payload.length)), new Guest.Work(0, 0, mergeType(), segmentBytes));
    }

    List<byte[]> onTheWire(byte[] payload) {
        List<byte[]> frames = new ArrayList<>();
        for (int from = 0; from < payload.length; from += segmentBytes) {
            frames.add(frame(frames.size(), carry(payload, from, Math.min(payload.length, from + segmentBytes))));
        }
        return frames;
    }

    private byte[] frame(int index, byte[] carried) {
        return wrapping.frame(ip, index, ip.packet(index, protocol(), carried));
    }

    private byte[] carry(byte[] payload, int from, int to) {
        byte[] part = Arrays.copyOfRange(payload, from, to);
        if (transport == Transport.UDP) {
            return ip.udp(443, part);
        }
        boolean cwr = transport == Transport.TCP_WITH_ACCURATE_ECN
                || (transport == Transport.TCP_WITH_CLASSIC_ECN && from == 0);
        return ip.tcp(FIRST_SEQUENCE + from, ACK | (cwr ? CWR : 0) | (to == payload.length ? FIN_AND_PUSH : 0), part);
    }

    private int protocol() {
        return transport == Transport.UDP ? Packets.UDP : Packets.TCP;
    }

    private int mergeType() {
        int tcp = ip == Ip.V4 ? Guest.MERGED_TCP_V4 : Guest.MERGED_TCP_V6;
        return switch (transport) {
            case UDP -> Guest.MERGED_UDP;
            case TCP, TCP_WITH_ACCURATE_ECN -> tcp;
            case TCP_WITH_CLASSIC_ECN -> tcp | Guest.CLASSIC_ECN;
        };
    }
}
