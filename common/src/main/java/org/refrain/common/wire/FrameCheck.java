package org.refrain.common.wire;

import java.util.zip.CRC32C;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** The CRC32C of a frame without its VLAN tags, which switches between the boxes may change. */
public final class FrameCheck {
    private final CRC32C crc = new CRC32C();

    public int of(Frame frame, int typeOffset) {
        crc.reset();
        crc.update(frame.bytes(), 0, Ethernet.ADDRESSES_BYTES);
        crc.update(frame.bytes(), typeOffset, frame.length() - typeOffset);
        return (int) crc.getValue();
    }

    /** A control frame has no original, so its check covers its own addresses and body. */
    public int ofControl(WireFrame wire) {
        byte[] bytes = wire.frame().bytes();
        crc.reset();
        crc.update(bytes, 0, Ethernet.ADDRESSES_BYTES);
        crc.update(bytes, wire.bodyStart(), wire.bodyEnd() - wire.bodyStart());
        return (int) crc.getValue();
    }
}
