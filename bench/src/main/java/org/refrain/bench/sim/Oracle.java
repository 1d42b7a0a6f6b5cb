package org.refrain.bench.sim;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.wire.FrameCheck;
import org.refrain.common.wire.WireFrame;
import org.refrain.sim.host.FrameHash;
import org.refrain.sim.link.OneWayLink;

/**
 * Judges one direction: a frame may leave the receiving box as often as hosts sent it, and otherwise only as the link
 * itself doubled or damaged it.
 */
final class Oracle implements OneWayLink.Witness {
    /** How many more times each frame may leave. */
    private final Map<Long, Integer> owed = new HashMap<>(2 * Scenario.FRAMES);
    /** An encoded frame of protocol 1 names the one that it carries by its check. */
    private final Map<Integer, byte[]> offeredByCheck = new HashMap<>();

    private final FrameCheck check = new FrameCheck();
    private final WireFrame wire = new WireFrame();
    private final int[] lastSerials = new int[Traffic.FLOWS];
    private final boolean linkKeepsOrder;
    private long delivered;

    Oracle(boolean linkKeepsOrder) {
        this.linkKeepsOrder = linkKeepsOrder;
    }

    void onOffered(Frame frame) {
        owe(frame, 1);
        // Such a link neither doubles nor damages.
        if (!linkKeepsOrder) {
            offeredByCheck.put(check.of(frame, Ethernet.typeOffset(frame)), frame.toByteArray());
        }
    }

    @Override
    public void onDoubled(Frame sent) {
        Frame carried = isKnown(sent) ? sent : carriedBy(sent);
        if (carried != null) {
            owe(carried, 1);
        }
    }

    @Override
    public void onDamaged(Frame sent, Frame damaged) {
        if (isKnown(sent)) {
            owe(sent, -1);
            owe(damaged, 1);
        } else if (isOurs(sent) && !isOurs(damaged)) {
            // Without our EtherType, no box can tell it from a host's frame.
            owe(damaged, 1);
        } else if (isOurs(sent)) {
            excuseDamagedTags(sent, damaged);
        }
    }

    void onDelivered(Frame frame) {
        delivered++;
        Integer stillOwed = owed.computeIfPresent(name(frame), (name, times) -> times - 1);
        if (stillOwed == null) {
            throw new AssertionError("a wrong frame left: " + HexFormat.of().formatHex(frame.toByteArray()));
        }
        if (stillOwed < 0) {
            throw new AssertionError("a frame left twice: " + HexFormat.of().formatHex(frame.toByteArray()));
        }
        if (linkKeepsOrder) {
            int flow = Traffic.flowOf(frame);
            if (Traffic.serialOf(frame) <= lastSerials[flow]) {
                throw new AssertionError("frame " + Traffic.serialOf(frame) + " left after " + lastSerials[flow]);
            }
            lastSerials[flow] = Traffic.serialOf(frame);
        }
    }

    long delivered() {
        return delivered;
    }

    /** An encoded frame's VLAN tags cross unchanged and unchecked, since switches may rewrite them. */
    private void excuseDamagedTags(Frame sent, Frame damaged) {
        Frame carried = carriedBy(sent);
        if (carried != null) {
            owe(carried, -1);
            for (int at = Ethernet.ADDRESSES_BYTES; at < Ethernet.typeOffset(carried); at++) {
                carried.bytes()[at] ^= (byte) (sent.bytes()[at] ^ damaged.bytes()[at]);
            }
            owe(carried, 1);
        }
    }

    private @Nullable Frame carriedBy(Frame sent) {
        boolean encoded =
                isOurs(sent) && wire.wrap(sent, Ethernet.typeOffset(sent)) && wire.type() != WireFrame.Type.CONTROL;
        byte[] offered = encoded ? offeredByCheck.get(wire.check()) : null;
        return offered == null ? null : Frame.copyOf(offered);
    }

    private boolean isKnown(Frame frame) {
        return owed.containsKey(name(frame));
    }

    private void owe(Frame frame, int times) {
        owed.merge(name(frame), times, Integer::sum);
    }

    /** The link pads a short frame, as any Ethernet does. */
    private static long name(Frame frame) {
        boolean isShort = frame.length() < Ethernet.MIN_FRAME_BYTES;
        return FrameHash.of(
                isShort ? Frame.copyOf(Arrays.copyOf(frame.toByteArray(), Ethernet.MIN_FRAME_BYTES)) : frame);
    }

    private static boolean isOurs(Frame frame) {
        int typeOffset = Ethernet.typeOffset(frame);
        return typeOffset >= 0 && Bytes.u16(frame.bytes(), typeOffset) == LinkSettings.DEFAULT_ETHER_TYPE;
    }
}
