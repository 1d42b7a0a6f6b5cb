package org.refrain.appliance.port;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.Poller;
import org.refrain.common.Failure;
import org.refrain.common.Internal;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counters;

/** A named interface, followed as it goes down, changes its MTU, or is removed and returns. For one thread. */
public final class Port implements FramePort {
    private final String name;
    private final PortClaim claim;
    private final Counters arriving;
    private final MtuAdvice advice = new MtuAdvice();
    private final OffloadingConnections connections = new OffloadingConnections();
    private final Merger merger = new Merger(connections);
    private final Sender sender;
    private boolean merges;
    private int datagramType = OwnDatagrams.NONE;
    private @Nullable Device device;
    private @Nullable PortSetup setup;
    private @Nullable Receiver receiver;
    private int sendingSocket = Poller.NONE;
    private String lastError = "";

    /** Claims the port. Nothing is changed or captured before {@link #open}. */
    public Port(String name, Counters arriving, Counters leaving) {
        this.name = name;
        this.arriving = arriving;
        claim = PortClaim.take(name);
        sender = new Sender(leaving, advice, merger);
    }

    @Override
    public void mergeSegments() {
        merges = true;
    }

    /** For a WAN port: has the link's datagrams read only once. Call it before {@link #open}. */
    @Internal
    public void expectDatagrams(int etherType) {
        datagramType = etherType;
    }

    @Override
    public int socket() {
        return receiver == null ? Poller.NONE : receiver.socket();
    }

    @Override
    public long receive(FrameSink sink) {
        try {
            if (receiver != null) {
                receiver.receive(sink);
                return receiver.lagNs();
            }
        } catch (IOException e) {
            onError(e);
        }
        return 0;
    }

    @Override
    public long arrivalNs(long nowNs) {
        return receiver == null ? nowNs : receiver.arrivalNs();
    }

    /** Queues a frame, which leaves at the next {@link #flush} or sooner. */
    @Override
    public void accept(Frame frame) {
        sender.send(frame);
    }

    @Override
    public void flush() {
        sender.flush();
    }

    @Override
    public void shareWork(boolean wanted) {
        sender.setHandsOver(wanted);
    }

    @Override
    public void takeRefused(LongConsumer receipts) {
        sender.takeRefused(receipts);
    }

    @Override
    public void refresh() {
        Device before = device;
        device = Device.find(name).orElse(null);
        if (before == null || device == null || before.index() != device.index()) {
            release();
        }
        try {
            if (device != null && (setup == null || !setup.isFor(device))) {
                setup = new PortSetup(device);
                device = Device.find(name).orElse(null);
            }
            if (device != null && device.isUp() && receiver == null) {
                receiver = new Receiver(device, arriving, advice, connections, datagramType);
                sendingSocket = PacketSockets.openForSending(device);
            } else if (receiver != null && before != null && device != null && device.mtu() > before.mtu()) {
                receiver = receiver.widened(device);
            }
        } catch (IOException e) {
            onError(e);
        }
        refreshSending();
    }

    private void refreshSending() {
        merger.setMaxFrameBytes(merges && device != null ? Ethernet.HEADER_BYTES + device.mtu() : 0);
        sender.use(sendingSocket, isWorking());
    }

    @Override
    public void open() {
        refresh();
        if (receiver == null) {
            throw new Failure(
                    "cannot capture on " + name + " (" + lastError + ")", "run 'refrain doctor' on these ports");
        }
    }

    @Override
    public void discard() {
        try {
            if (receiver != null) {
                receiver.discard();
            }
        } catch (IOException e) {
            onError(e);
        }
    }

    @Override
    public void release() {
        if (receiver != null) {
            receiver.countKernelDrops();
            receiver.close();
            receiver = null;
            sender.use(Poller.NONE, false);
            Libc.close(sendingSocket);
            sendingSocket = Poller.NONE;
        }
    }

    private void onError(IOException problem) {
        lastError = String.valueOf(problem.getMessage());
        release();
    }

    @Override
    public boolean isWorking() {
        return receiver != null && device != null && device.isRunning();
    }

    @Override
    public void countKernelDrops() {
        if (receiver != null) {
            receiver.countKernelDrops();
        }
    }

    @Override
    public void addWarnings(List<String> warnings) {
        if (device == null) {
            warnings.add("port " + name + " is gone; forwarding resumes when it returns");
        } else if (!device.isUp()) {
            warnings.add("port " + name + " is down; bring it up: ip link set " + name + " up");
        } else if (!device.isRunning()) {
            warnings.add("port " + name + " is down, with no link; check its cable and the other end");
        } else if (receiver == null) {
            warnings.add("port " + name + " cannot be opened (" + lastError + "); trying again");
        } else {
            advice.addWarnings(device, warnings);
        }
    }

    @Override
    public void close() throws IOException {
        try (claim;
                sender) {
            release();
            Optional<Device> now = Device.find(name);
            if (setup != null && now.isPresent() && setup.isFor(now.get())) {
                setup.undo(now.get());
            }
        }
    }
}
