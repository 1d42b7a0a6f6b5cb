package org.refrain.cli.offload;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.refrain.lab.Await;
import org.refrain.lab.Frames;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.RawPort;

/**
 * Sends a copy of all that a line's server sends, offloads and all, through a kernel bridge whose far port has none. So
 * the kernel finishes the very frames that Refrain does.
 *
 * <pre>
 * server [eth] ---- a ---- b ---- [eth] client
 *        [copy] --- [in] bridge [out] --- [eth] witness
 * </pre>
 */
final class KernelTwin implements AutoCloseable {
    private static final int ETHER_TYPE = 12;
    private static final int IP_PROTOCOL = 23;
    private static final int TCP_FLAGS = 47;

    private final RawPort client;
    private final RawPort witness;
    private final List<ByteBuffer> onlyThroughRefrain = new ArrayList<>();
    private final List<ByteBuffer> onlyThroughKernel = new ArrayList<>();
    private int matched;
    private int framesWithCwr;

    KernelTwin(Line line, int mtu) {
        Lab lab = line.server().lab();
        Host bridge = lab.host("bridge");
        Host end = lab.host("witness");
        lab.cable(line.server(), "copy", bridge, "in");
        lab.cable(bridge, "out", end, "eth");
        line.server().ip("link set dev copy mtu " + mtu);
        bridge.shell("ip link set dev in mtu %d; ip link set dev out mtu %d".formatted(mtu, mtu));
        end.ip("link set dev eth mtu " + mtu);
        bridge.offloadsOff("out");
        bridge.bridge("in", "out");
        Await.until(() -> !bridge.run("bridge link").contains("disabled"), () -> "the bridge to forward");
        line.server().shell("""
                tc qdisc add dev eth clsact
                tc filter add dev eth egress u32 match u32 0 0 action mirred egress mirror dev copy
                """);
        client = new RawPort(line.client(), "eth");
        witness = new RawPort(end, "eth");
    }

    /**
     * Waits until both ways have delivered the same frames, byte for byte, and returns how many are new. Order is left
     * aside, since a veth pair does not keep it for a sender that changes its CPU.
     */
    int awaitSameFrames(String traffic) {
        int before = matched;
        Await.until(
                () -> {
                    match(client, onlyThroughRefrain, onlyThroughKernel);
                    match(witness, onlyThroughKernel, onlyThroughRefrain);
                    return onlyThroughRefrain.isEmpty() && onlyThroughKernel.isEmpty();
                },
                () -> "the same frames of " + traffic + "\nonly through Refrain: " + describe(onlyThroughRefrain)
                        + "\nonly through the kernel: " + describe(onlyThroughKernel));
        return matched - before;
    }

    /** How many of the same frames since the last call were TCP over IPv4 with CWR set. */
    int takeFramesWithCwr() {
        int count = framesWithCwr;
        framesWithCwr = 0;
        return count;
    }

    private static boolean hasCwr(byte[] frame) {
        return ByteBuffer.wrap(frame).getShort(ETHER_TYPE) == Packets.Ip.V4.etherType()
                && frame[IP_PROTOCOL] == Packets.TCP
                && (frame[TCP_FLAGS] & Packets.CWR) != 0;
    }

    /** The boxes and the bridge send multicast of their own. */
    private void match(RawPort port, List<ByteBuffer> onlyHere, List<ByteBuffer> onlyThere) {
        for (byte[] frame : port.arrivedFromAnyone()) {
            if (onlyThere.remove(ByteBuffer.wrap(frame))) {
                matched++;
                framesWithCwr += hasCwr(frame) ? 1 : 0;
            } else if (Frames.isUnicast(frame)) {
                onlyHere.add(ByteBuffer.wrap(frame));
            }
        }
    }

    private static String describe(List<ByteBuffer> frames) {
        return frames.size() + " frames, such as "
                + frames.stream()
                        .limit(3)
                        .map(frame -> HexFormat.of().formatHex(frame.array(), 0, Math.min(frame.capacity(), 160)))
                        .toList();
    }

    @Override
    public void close() {
        client.close();
        witness.close();
    }
}
