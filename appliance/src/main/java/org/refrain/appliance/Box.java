package org.refrain.appliance;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.FramePort;
import org.refrain.appliance.service.Supervised;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.WanTotals;
import org.refrain.appliance.warmup.WarmUp;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Units;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;
import org.refrain.service.talkers.Talkers;

/** The two ports, the node between them and its dictionaries: all that the forwarding thread owns. */
final class Box implements Supervised, AutoCloseable {
    private final DaemonSettings settings;
    private final long startNs = System.nanoTime();
    private final DictionaryStore store;
    private final Sides sides;
    private final FramePort lan;
    private final FramePort wan;
    private final WarmUp warmUp;
    private final Node node;
    private final Poller poller;
    private final Forwarder forwarder;
    private final Overwriting overwriting;
    private final @Nullable Talkers talkers;
    private long wanBitsPerSecond;

    /** Claims the ports and opens the dictionaries. The interfaces are not touched yet. */
    Box(DaemonSettings settings, DictionaryStore store) throws IOException {
        this.settings = settings;
        this.store = store;
        wanBitsPerSecond = settings.wanBitsPerSecond();
        WanMeter meter = new WanMeter(this::sendToWan);
        sides = Sides.claim(settings, meter);
        lan = sides.lan();
        wan = sides.wan();
        talkers = settings.service().reports().talkers() ? new Talkers(new SecureRandom().nextLong(), startNs) : null;
        NodeSettings nodeSettings = sides.nodeSettings();
        warmUp = WarmUp.start(nodeSettings);
        node = new Node(
                nodeSettings,
                new Surroundings(
                        this::sendToLan,
                        meter,
                        () -> store.open(Direction.OUTBOUND),
                        () -> store.open(Direction.INBOUND),
                        new SecureRandom(),
                        BackgroundThread.start()));
        poller = new Poller(2);
        forwarder = new Forwarder(
                lan, wan, node, poller, settings.etherType(), talkers == null ? frame -> {} : talkers::onFrameFromLan);
        overwriting = new Overwriting(forwarder, store);
    }

    private void sendToLan(Frame frame) {
        if (talkers != null) {
            talkers.onFrameToLan(frame);
        }
        lan.accept(frame);
    }

    private void sendToWan(Frame frame) {
        wan.accept(frame);
    }

    Forwarder forwarder() {
        return forwarder;
    }

    /** For other threads. */
    void stop() {
        warmUp.close();
        forwarder.stop();
    }

    /** Waits for the warm-up first, while the bypass still carries the frames. */
    void openPorts() {
        warmUp.await();
        lan.open();
        wan.open();
    }

    /** Forgets what was captured so far, which the bypass has already carried. */
    void discardCaptured() {
        lan.discard();
        wan.discard();
    }

    @Override
    public Status status() {
        WanTotals totals = sides.wanTotals();
        return forwarder.call(() -> snapshot(totals));
    }

    /** For the forwarding thread, once its loop has ended. */
    Status lastStatus() {
        return snapshot(sides.wanTotals());
    }

    @Override
    public void reset() {
        forwarder.reset();
    }

    @Override
    public Future<?> overwrite() {
        return overwriting.start();
    }

    /** For other threads. */
    void setWanRate(long bitsPerSecond) {
        forwarder.call(() -> {
            node.setRate(bitsPerSecond);
            wanBitsPerSecond = bitsPerSecond;
            return true;
        });
    }

    private Status snapshot(WanTotals totals) {
        lan.countKernelDrops();
        wan.countKernelDrops();
        List<String> warnings = new ArrayList<>();
        if (forwarder.isBypassed()) {
            warnings.add("the bypass is on, so the kernel forwards and nothing is saved; end it: "
                    + settings.bypass().offCommand());
        } else {
            lan.addWarnings(warnings);
            wan.addWarnings(warnings);
        }
        warnings.addAll(store.warnings());
        overwriting.addWarnings(warnings);
        long nowNs = System.nanoTime();
        return Status.ofLink(
                settings.service().name(),
                settings.roleName(),
                Duration.ofNanos(nowNs - startNs),
                lan.isWorking() && wan.isWorking(),
                shownSettings(nowNs),
                warnings,
                PeerStatus.only(
                                sides.explain(node.outboundStatus(nowNs), nowNs),
                                sides.explain(node.inboundStatus(nowNs), nowNs))
                        .withWanTotals(totals)
                        .withTalkers(talkers == null ? List.of() : talkers.busiest(nowNs)));
    }

    private Map<String, String> shownSettings(long nowNs) {
        Map<String, String> shown = new LinkedHashMap<>();
        sides.addSettings(shown, nowNs);
        shown.put("key", settings.key() == null ? "none" : "set");
        if (settings.role().compresses()) {
            shown.put("scheme", Units.label(settings.encoding().scheme()));
        }
        if (wanBitsPerSecond > 0) {
            shown.put("wan-rate", Units.formatBitRate((double) wanBitsPerSecond));
        }
        return shown;
    }

    @Override
    public void close() throws IOException {
        try (poller;
                sides) {
            overwriting.close();
            node.close();
        }
    }
}
