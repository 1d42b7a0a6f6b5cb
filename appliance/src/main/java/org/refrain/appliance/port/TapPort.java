package org.refrain.appliance.port;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.linux.TapDevice;
import org.refrain.appliance.linux.TransmitDrops;
import org.refrain.common.Failure;
import org.refrain.common.Internal;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** A port whose other side is this machine's own kernel. It is made again if somebody deletes it. */
@Internal
public final class TapPort implements FramePort {
    /** What is done to the device each time that it has been opened and brought up. */
    @FunctionalInterface
    public interface Setup {
        void apply(TapDevice tap, Device device) throws IOException;
    }

    /** Room for one frame each way. All the ports of one thread may share it. */
    public static final class Buffers implements AutoCloseable {
        private static final int FRAME_BYTES = 66 << 10;

        private final NativeBuffer in = new NativeBuffer(Offloads.HEADER_BYTES + FRAME_BYTES);
        private final NativeBuffer out = new NativeBuffer(Offloads.HEADER_BYTES + FRAME_BYTES);

        private final Frame frame = new Frame(FRAME_BYTES);
        private final Offloads offloads = new Offloads();
        private final OffloadFinisher finisher = new OffloadFinisher();

        @Override
        public void close() {
            in.close();
            out.close();
        }
    }

    private final String name;
    private final long address;
    private final Setup setup;
    private final Buffers buffers;
    private final Counters arriving;
    private final OffloadingConnections connections = new OffloadingConnections();
    private final Merger merger = new Merger(connections);
    private final TapWriter writer;
    private final PortClaim claim;
    private @Nullable TapDevice tap;
    private boolean merges;
    private boolean up;
    private long countedDrops;
    private String lastError = "";

    /**
     * Claims the name. Nothing is made before {@link #open}.
     *
     * @param address the MAC address for a new device. If it changed with a reboot, hosts would go on using the old one.
     */
    public TapPort(String name, long address, Setup setup, Buffers buffers, Counters arriving, Counters leaving) {
        this.name = name;
        this.address = address;
        this.setup = setup;
        this.buffers = buffers;
        this.arriving = arriving;
        writer = new TapWriter(buffers.out, merger, leaving);
        claim = PortClaim.take(name);
    }

    /** The port must then be flushed before another uses the buffers. */
    @Override
    public void mergeSegments() {
        merges = true;
    }

    @Override
    public void open() {
        try {
            attach();
        } catch (IOException e) {
            throw new Failure(String.valueOf(e.getMessage()), "give --tap a name that no other interface has");
        }
        refresh();
    }

    @Override
    public int socket() {
        return tap == null ? Poller.NONE : tap.descriptor();
    }

    @Override
    public long receive(FrameSink sink) {
        int passed = 0;
        while (tap != null && passed < Receiver.BATCH_FRAMES) {
            long length = Libc.read(
                    tap.descriptor(), buffers.in.address(), buffers.in.bytes().capacity());
            if (length >= 0) {
                passed += pass((int) length - Offloads.HEADER_BYTES, sink);
            } else if (Libc.errno() == Libc.EBADFD) {
                detach();
            } else {
                break;
            }
        }
        return 0;
    }

    private int pass(int length, FrameSink sink) {
        int made = 0;
        if (length >= Ethernet.HEADER_BYTES && length < Buffers.FRAME_BYTES) {
            buffers.in.bytes().get(Offloads.HEADER_BYTES, buffers.frame.bytes(), 0, length);
            buffers.offloads.read(buffers.in.bytes(), 0, 0);
            buffers.frame.setLength(length);
            if (buffers.offloads.needsChecksum()) {
                connections.onUnfinished(buffers.frame);
            }
            made = buffers.finisher.finish(buffers.frame, buffers.offloads, sink);
        }
        if (made == 0) {
            arriving.increment(Counter.DROP_OFFLOAD);
        }
        return Math.max(1, made);
    }

    @Override
    public void accept(Frame frame) {
        writer.write(socket(), frame);
    }

    @Override
    public void flush() {
        writer.flush(socket());
    }

    @Override
    public void refresh() {
        if (tap == null) {
            try {
                attach();
            } catch (IOException | Failure e) {
                lastError = String.valueOf(e.getMessage());
            }
        }
        Optional<Device> device = Device.find(name);
        up = device.filter(Device::isUp).isPresent();
        merger.setMaxFrameBytes(
                merges && up ? Ethernet.HEADER_BYTES + device.get().mtu() : 0);
    }

    private void attach() throws IOException {
        boolean isNew = Device.find(name).isEmpty();
        TapDevice opened = new TapDevice(name);
        try {
            if (isNew) {
                opened.setAddress(address);
            }
            Device device = Device.find(name).orElseThrow(() -> new IOException(name + " is gone"));
            device.setFlags(Device.UP, true);
            setup.apply(opened, device);
            countedDrops = isNew ? 0 : new TransmitDrops().of(name);
        } catch (IOException | Failure e) {
            opened.close();
            throw e;
        }
        tap = opened;
    }

    @Override
    public boolean isWorking() {
        return tap != null && up;
    }

    @Override
    public void countKernelDrops() {
        countKernelDrops(new TransmitDrops());
    }

    /** For many ports at once. */
    public void countKernelDrops(TransmitDrops all) {
        long drops = all.of(name);
        if (tap != null && drops > countedDrops) {
            arriving.add(Counter.DROP_KERNEL, drops - countedDrops);
            countedDrops = drops;
        }
    }

    @Override
    public void addWarnings(List<String> warnings) {
        if (tap == null) {
            warnings.add("port " + name + " cannot be made (" + lastError + "); trying again");
        } else if (!up) {
            warnings.add("port " + name + " is down; bring it up: ip link set " + name + " up");
        }
    }

    /** Has {@link #close} delete the device, even if it was kept. */
    public void removeDevice() {
        try {
            if (tap != null) {
                tap.abandon();
            }
        } catch (IOException alreadyDeleted) {
            detach();
        }
    }

    private void detach() {
        if (tap != null) {
            tap.close();
            tap = null;
        }
    }

    @Override
    public void close() {
        detach();
        claim.close();
    }
}
