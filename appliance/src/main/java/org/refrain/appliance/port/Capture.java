package org.refrain.appliance.port;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Libpcap;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** The pcap ring of one port. It holds every arriving frame in order, but none of its {@link Offloads}. */
final class Capture implements AutoCloseable {
    private static final int RING_BYTES = 8 << 20;
    private static final int SLOT_HEADER_BYTES = 128;
    /** Where pcap_next_ex and pcap_stats leave their results. */
    private static final int HEADER_POINTER = 0;

    private static final int DATA_POINTER = 8;
    private static final int STATS = 16;
    private static final int PACKET_HEADER_BYTES = 24;

    private final PcapHandle handle;
    private final long pcap;
    private final int socket;
    private final int slotBytes;
    private final NativeBuffer results = NativeBuffer.zeroed(STATS + 4 * Integer.BYTES);
    private final Window header = new Window(PACKET_HEADER_BYTES);
    private final Window data;
    private int reportedDrops;
    private int originalLength;

    Capture(Device device) throws IOException {
        // In immediate mode each slot of the ring is as long as this, so it must not allow for merged frames.
        slotBytes = device.mtu() + Ethernet.HEADER_BYTES + Ethernet.TAG_BYTES;
        data = new Window(snapLength());
        handle = activate(device.name(), snapLength());
        pcap = PcapHandles.nativeAddress(handle);
        socket = Libpcap.getSelectableFd(pcap);
        try {
            handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            PacketSockets.ignoreOutgoing(socket);
        } catch (PcapNativeException | NotOpenException | IOException e) {
            close();
            throw new IOException(e.getMessage(), e);
        }
    }

    private static PcapHandle activate(String name, int snapLength) throws IOException {
        Libpcap.load();
        try {
            return new PcapHandle.Builder(name)
                    .snaplen(snapLength)
                    .immediateMode(true)
                    .bufferSize(RING_BYTES)
                    .direction(PcapHandle.PcapDirection.IN)
                    .build();
        } catch (PcapNativeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** The socket to poll. */
    int socket() {
        return socket;
    }

    /** The longest frame that is sure to fit, not counting its outer VLAN tag, which the kernel keeps aside. */
    int slotBytes() {
        return slotBytes;
    }

    int snapLength() {
        return slotBytes + Ethernet.TAG_BYTES;
    }

    /** The ring holds at least so many frames. */
    int slots() {
        return RING_BYTES / (slotBytes + SLOT_HEADER_BYTES);
    }

    /** Returns false at once if no frame waits. Throws once the interface has been removed. */
    boolean next(Frame into) throws IOException {
        int result = Libpcap.nextEx(pcap, results.address() + HEADER_POINTER, results.address() + DATA_POINTER);
        if (result < 0) {
            throw new IOException(Libpcap.geterr(pcap));
        }
        if (result == 0) {
            return false;
        }
        ByteBuffer lengths = header.at(results.bytes().getLong(HEADER_POINTER));
        int captured = lengths.getInt(16);
        originalLength = lengths.getInt(20);
        data.at(results.bytes().getLong(DATA_POINTER)).get(0, into.bytes(), 0, captured);
        into.setLength(captured);
        return true;
    }

    /** Whether the frame that was read last is all there. */
    boolean isWhole(Frame latest) {
        return latest.length() == originalLength;
    }

    /** When the frame that was read last reached the kernel. */
    long arrivalNs(ArrivalClock clock) {
        return clock.read(header.at(results.bytes().getLong(HEADER_POINTER)), 0);
    }

    /** The frames that found the ring full since the last call. */
    int takeDrops() {
        int before = reportedDrops;
        if (Libpcap.stats(pcap, results.address() + STATS) == 0) {
            reportedDrops = results.bytes().getInt(STATS + Integer.BYTES);
        }
        return reportedDrops - before;
    }

    @Override
    public void close() {
        handle.close();
        results.close();
    }

    /** On Linux libpcap hands over each frame at the same address, so one view serves them all. */
    private static final class Window {
        private final int size;
        private long address;
        private ByteBuffer view = ByteBuffer.allocate(0);

        Window(int size) {
            this.size = size;
        }

        ByteBuffer at(long newAddress) {
            if (newAddress != address) {
                address = newAddress;
                view = NativeBuffer.view(address, size);
            }
            return view;
        }
    }
}
