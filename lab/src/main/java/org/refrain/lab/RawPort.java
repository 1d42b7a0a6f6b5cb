package org.refrain.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;

/** Sends and receives whole Ethernet frames on a host's port, ignoring what the lab's own kernels say. */
public final class RawPort implements AutoCloseable {
    private static final byte[] LAB_PREFIX = HexFormat.ofDelimiter(":").parseHex(Lab.MAC_PREFIX);
    private static final int SOURCE_OFFSET = 6;

    private final PcapHandle handle;

    public RawPort(Host host, String port) {
        handle = host.enter(() -> {
            PcapHandle opened = new PcapHandle.Builder(port)
                    .snaplen(10_000)
                    .bufferSize(16 << 20)
                    .immediateMode(true)
                    .direction(PcapHandle.PcapDirection.IN)
                    .build();
            opened.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            return opened;
        });
    }

    public void send(byte[] frame) {
        try {
            handle.sendPacket(frame);
        } catch (PcapNativeException | NotOpenException e) {
            throw new IllegalStateException("could not send " + frame.length + " bytes", e);
        }
    }

    /** Waits until at least so many frames have arrived, and returns all that have. */
    public List<byte[]> receive(int count) {
        List<byte[]> frames = new ArrayList<>();
        Await.until(
                () -> {
                    frames.addAll(arrived());
                    return frames.size() >= count;
                },
                () -> count + " frames, of which " + frames.size() + " came");
        return frames;
    }

    /** The frames that have arrived since the last look. */
    public List<byte[]> arrived() {
        List<byte[]> frames = arrivedFromAnyone();
        frames.removeIf(frame -> Arrays.equals(
                frame, SOURCE_OFFSET, SOURCE_OFFSET + LAB_PREFIX.length, LAB_PREFIX, 0, LAB_PREFIX.length));
        return frames;
    }

    /** As {@link #arrived}, with what the lab's own kernels sent. */
    public List<byte[]> arrivedFromAnyone() {
        List<byte[]> frames = new ArrayList<>();
        try {
            for (byte[] frame = handle.getNextRawPacket(); frame != null; frame = handle.getNextRawPacket()) {
                frames.add(frame);
            }
        } catch (NotOpenException e) {
            throw new IllegalStateException(e);
        }
        return frames;
    }

    @Override
    public void close() {
        handle.close();
    }
}
