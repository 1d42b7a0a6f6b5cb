package org.refrain.appliance.port;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Device;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/**
 * The frames that arrive on a port, in order, as a wire would have carried them. They come through pcap until the
 * kernel marks one as left to a NIC, and from that frame on through the {@link OffloadSocket}.
 */
public final class Receiver implements AutoCloseable {
    /** One port's turn, after which the other is served. */
    static final int BATCH_FRAMES = 64;

    private final Counters counters;
    private final MtuAdvice advice;
    private final OffloadingConnections connections;
    private final OwnDatagrams datagrams;
    private final OffloadSocket socket;
    private final OffloadReader offloaded;
    private @Nullable PcapReader pcap;

    public Receiver(Device device, Counters counters, MtuAdvice advice) throws IOException {
        this(device, counters, advice, new OffloadingConnections(), OwnDatagrams.NONE);
    }

    Receiver(Device device, Counters counters, MtuAdvice advice, OffloadingConnections connections, int datagramType)
            throws IOException {
        this.connections = connections;
        this.counters = counters;
        this.advice = advice;
        Capture capture = new Capture(device);
        datagrams = new OwnDatagrams(datagramType, capture.slotBytes());
        try {
            // The socket that is bound last is served first, so it has each frame before the ring does.
            socket = new OffloadSocket(device, datagrams);
        } catch (IOException e) {
            capture.close();
            throw e;
        }
        pcap = new PcapReader(capture, socket, datagrams, counters);
        offloaded = new OffloadReader(socket, connections, counters, advice);
    }

    /** The descriptor to poll. It may change with each {@link #receive}. */
    public int socket() {
        return pcap == null ? socket.socket() : pcap.capture().socket();
    }

    /** Passes on one batch, and returns whether more may be waiting. May throw once the interface has been removed. */
    public boolean receive(FrameSink sink) throws IOException {
        PcapReader reader = pcap;
        if (reader == null) {
            return offloaded.receive(sink);
        }
        boolean more = reader.receive(sink);
        if (reader.hasEnded()) {
            offloaded.takeOver(reader.firstLeft(), reader.fetched());
            datagrams.showTo(socket.socket());
            if (datagrams.etherType() != OwnDatagrams.NONE) {
                reader.passHiddenDatagrams(sink, () -> offloaded.passNextOtherThan(datagrams, sink));
            }
            leavePcap(reader.capture());
            offloaded.passFetched(sink);
        }
        return more;
    }

    private void leavePcap(Capture capture) {
        countKernelDrops();
        pcap = null;
        PacketSockets.stampArrivals(socket.socket());
        // The kernel takes tens of milliseconds to give up a ring.
        Thread closer = new Thread(capture::close, "pcap-close");
        closer.setDaemon(true);
        closer.start();
    }

    /**
     * Returns the receiver to go on with after the MTU was raised. A ring with longer slots takes over only if no frame
     * came meanwhile, which the two would have in common. Otherwise the first long frame moves the port to the socket.
     */
    Receiver widened(Device device) throws IOException {
        if (pcap == null) {
            return this;
        }
        Receiver wider = new Receiver(device, counters, advice, connections, datagrams.etherType());
        if (!pcap.isIdle()) {
            wider.close();
            return this;
        }
        countKernelDrops();
        close();
        return wider;
    }

    /** How long the oldest frame of the latest batch had waited. */
    long lagNs() {
        return pcap == null ? offloaded.lagNs() : pcap.lagNs();
    }

    /** When the frame that is being passed on reached the kernel. */
    long arrivalNs() {
        return pcap == null ? offloaded.arrivalNs() : pcap.arrivalNs();
    }

    /** Forgets the frames that are waiting. */
    void discard() throws IOException {
        int left = OffloadSocket.MAX_WAITING_FRAMES;
        while (left > 0 && receive(unwanted -> {})) {
            left--;
        }
        takeDrops();
    }

    void countKernelDrops() {
        counters.add(Counter.DROP_KERNEL, takeDrops());
    }

    /** While pcap delivers the frames, what the socket misses is not lost. */
    private int takeDrops() {
        int ofSocket = socket.takeDrops();
        return pcap == null ? ofSocket : pcap.capture().takeDrops();
    }

    @Override
    public void close() {
        socket.close();
        if (pcap != null) {
            pcap.capture().close();
        }
    }
}
