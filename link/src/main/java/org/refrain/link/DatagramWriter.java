package org.refrain.link;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.wire.Cursor;
import org.refrain.link.wire.Ack;
import org.refrain.link.wire.Body;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Seal;
import org.refrain.link.wire.Segment;

/** Numbers, fills, pads and seals one datagram at a time. */
final class DatagramWriter {
    private final Carrier carrier;
    private final Seal seal;
    private final Acknowledger acknowledger;
    private final Cursor out = new Cursor();
    private final byte[] bytes;
    private int length;

    DatagramWriter(Carrier carrier, Seal seal, Acknowledger acknowledger) {
        this.carrier = carrier;
        this.seal = seal;
        this.acknowledger = acknowledger;
        bytes = new byte[carrier.maxDatagramBytes()];
    }

    /** What a datagram takes beside its body and acknowledgement, at most. */
    int overheadBytes() {
        return Datagram.HEADER_BYTES + Datagram.FLOOR_BYTES + seal.length();
    }

    /**
     * Makes a datagram, with an acknowledgement if one is owed and fits.
     *
     * @param floor the sender's floor, or none to leave it out
     */
    void write(long number, boolean ackSoon, long floor, @Nullable Body body, int maxBytes, long nowNs) {
        int moreFlags = (floor == Numbers.NONE ? 0 : Datagram.FLOOR) | (body instanceof Repair ? Datagram.REPAIR : 0);
        int moreBytes = floor == Numbers.NONE ? Integer.signum(moreFlags) : Datagram.FLOOR_BYTES;
        int used = Datagram.HEADER_BYTES + moreBytes + (body == null ? 0 : body.wireLength()) + seal.length();
        Ack ack = acknowledger.take(maxBytes - used, carrier.minDatagramBytes() - used, nowNs);
        int shortfall = Math.max(0, carrier.minDatagramBytes() - used - (ack == null ? 0 : ack.wireLength()));
        boolean more = moreFlags != 0 || shortfall > 0;
        int padding = more && moreFlags == 0 ? shortfall - 1 : shortfall;

        int flags = (ackSoon ? Datagram.ACK_SOON : 0) | (more ? Datagram.MORE : 0);
        flags |= (ack == null ? 0 : Datagram.ACK) | (body instanceof Segment ? Datagram.SEGMENT : 0);
        out.over(bytes, 0, bytes.length).putU8(Datagram.VERSION << 4 | flags).putU16((int) number);
        if (more) {
            out.putU8(moreFlags | padding);
        }
        putFields(floor, ack, body);
        Arrays.fill(bytes, out.position(), out.position() + padding, (byte) 0);
        length = seal.append(bytes, out.position() + padding, number);
    }

    int length() {
        return length;
    }

    /** Returns the bytes on the wire. */
    int send(int lane) {
        return carrier.send(bytes, length, lane);
    }

    private void putFields(long floor, @Nullable Ack ack, @Nullable Body body) {
        if (floor != Numbers.NONE) {
            out.putU16((int) floor);
        }
        if (ack != null) {
            ack.write(out);
        }
        if (body != null) {
            body.write(out);
        }
    }
}
