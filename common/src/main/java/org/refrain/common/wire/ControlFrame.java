package org.refrain.common.wire;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;

/**
 * A message with what every control frame says about its sender.
 *
 * <pre>
 * | kind, 1 | role, 1 | instance, 4 | session, 8 | counter, 4 | the message's fields |
 * </pre>
 *
 * @param instance drawn at start, so that a box knows its own frames
 * @param session {@link #NO_SESSION}, or the one that the message belongs to
 * @param counter rises with each control frame of the instance, so that a replay shows
 */
public record ControlFrame(Role role, int instance, long session, int counter, Message message) {
    /** A locally administered group address: switches flood it, and hosts ignore it. */
    public static final long DESTINATION = 0x03_52_46_52_4E_00L;

    public static final long NO_SESSION = 0;
    /** The most bytes of a control frame that count towards the MTU and are not the message's fields. */
    public static final int OVERHEAD_BYTES = WireFrame.HEADER_BYTES + 18 + Authenticator.MAC_BYTES;

    public static boolean isIntact(WireFrame wire) {
        return new FrameCheck().ofControl(wire) == wire.check();
    }

    /** Null if the frame is cut, or of a kind unknown to this release. */
    public static @Nullable ControlFrame read(WireFrame wire) {
        Cursor in = new Cursor().over(wire.frame().bytes(), wire.bodyStart(), wire.bodyEnd());
        int kind = in.u8();
        int role = in.u8();
        if (kind >= Message.Kind.values().length || role >= Role.values().length) {
            return null;
        }
        ControlFrame read = new ControlFrame(
                Role.values()[role], in.i32(), in.i64(), in.i32(), Message.read(Message.Kind.values()[kind], in));
        return in.isOverrun() ? null : read;
    }

    /** Fills {@code frame}, padded to Ethernet's minimum. */
    public void write(Frame frame, LinkSettings link, byte[] vlanTags, Authenticator authenticator) {
        byte[] bytes = frame.bytes();
        Arrays.fill(bytes, 0, Ethernet.MIN_FRAME_BYTES, (byte) 0);
        Ethernet.putAddresses(bytes, DESTINATION, link.address());
        System.arraycopy(vlanTags, 0, bytes, Ethernet.ADDRESSES_BYTES, vlanTags.length);
        WireFrame wire = new WireFrame();
        wire.begin(frame, Ethernet.ADDRESSES_BYTES + vlanTags.length, link.etherType(), WireFrame.Type.CONTROL);
        Cursor out = new Cursor().over(bytes, wire.bodyStart(), bytes.length - Authenticator.MAC_BYTES);
        out.putU8(message.kind().ordinal()).putU8(role.ordinal());
        out.putI32(instance).putI64(session).putI32(counter);
        message.write(out);
        wire.finish(authenticator.flag(), out.position());
        wire.setCheck(new FrameCheck().ofControl(wire));
        authenticator.sign(wire);
        frame.setLength(Ethernet.padded(frame.length()));
    }
}
