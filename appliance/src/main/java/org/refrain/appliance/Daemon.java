package org.refrain.appliance;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.bypass.BypassScript;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.check.Finding;
import org.refrain.appliance.check.MachineChecks;
import org.refrain.appliance.check.PortChecks;
import org.refrain.appliance.check.Preflight;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.NetworkWatch;
import org.refrain.appliance.netlink.Redirect;
import org.refrain.appliance.port.PortClaim;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.Service;
import org.refrain.appliance.service.StopSignal;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.appliance.tunnel.TunnelSettings;
import org.refrain.common.Failure;
import org.refrain.common.Internal;
import org.refrain.service.reload.Reloader;

/** The life of one box: check, take over from the kernel, forward until told to stop, and hand back. */
public final class Daemon {
    private final DaemonSettings settings;
    private final @Nullable Reloader<DaemonSettings> reloader;
    private final Journal journal;
    private final BypassScript bypassScript;

    public Daemon(DaemonSettings settings, Journal journal) {
        this(settings, null, journal);
    }

    @Internal
    public Daemon(DaemonSettings settings, @Nullable Reloader<DaemonSettings> reloader, Journal journal) {
        this.reloader = reloader;
        this.settings = settings;
        this.journal = journal;
        bypassScript = new BypassScript(settings.service().folder());
    }

    /** Forwards on the calling thread, so that whatever kills the loop ends the process. */
    public void run() {
        List<Finding> findings = Preflight.check(settings);
        if (Finding.anyProblem(findings)) {
            failOpenDespiteAnAddress();
        }
        Finding.requireNoProblem(findings);
        try (StopSignal signal = new StopSignal()) {
            try {
                serve(signal);
            } catch (Failure failure) {
                signal.exitIfReceived(failure);
                throw failure;
            }
        }
    }

    private void failOpenDespiteAnAddress() {
        if (settings.failMode() == FailMode.OPEN
                && PortChecks.hasOnlyStrayAddresses(settings.lan(), settings.wan())
                && MachineChecks.privileges().level() == Finding.Level.OK
                && !PortClaim.isTaken(settings.lan())
                && !PortClaim.isTaken(settings.wan())) {
            settings.bypass().turnOn();
            journal.warn("the daemon cannot start, so the link fails open: the kernel carries its frames");
        }
    }

    private void serve(StopSignal signal) {
        try (DictionaryStore store =
                        new DictionaryStore(settings.stateDirectory(), settings.dictionaryBytes(), journal::warn);
                Box box = new Box(settings, store);
                Service service = Service.open(settings.service(), box, journal)) {
            requireMemoryIfNotStored(store);
            signal.whenReceived(box::stop);
            if (reloader != null) {
                reloader.onChange("wan-rate", changed -> box.setWanRate(changed.wanBitsPerSecond()));
                reloader.serve(service);
            }
            TunnelSettings tunnel = settings.tunnel();
            boolean handedBack = false;
            if (tunnel == null) {
                handedBack = bridge(box, service);
            } else {
                tunnel(box, service, tunnel);
            }
            service.recordLast(box.lastStatus());
            journal.info("stopped" + (handedBack ? "; the kernel carries frames between the ports" : ""));
        } catch (IOException e) {
            throw new Failure(String.valueOf(e.getMessage()), "run 'refrain doctor' on these ports");
        }
    }

    /** Returns whether the kernel carries the frames afterwards. */
    private boolean bridge(Box box, Service service) throws IOException {
        try (PortShield lanShield = new PortShield(settings.lan(), journal::warn);
                PortShield wanShield = new PortShield(settings.wan(), journal::warn)) {
            box.openPorts();
            boolean failOpen =
                    settings.failMode() == null ? settings.bypass().isOn() : settings.failMode() == FailMode.OPEN;
            if (failOpen) {
                bypassScript.write(settings.bypass());
            } else {
                bypassScript.remove();
            }
            try {
                settings.bypass().turnOff(box::discardCaptured);
                forward(box.forwarder(), service, List.of(lanShield, wanShield));
            } catch (IOException | RuntimeException | Error cause) {
                if (failOpen) {
                    handBackAfterFailure();
                }
                throw cause;
            }
            if (failOpen) {
                handBack();
            }
            return failOpen;
        }
    }

    /** There is no bypass, and one that is left from the port's time in a bridge would send its frames in the clear. */
    private void tunnel(Box box, Service service, TunnelSettings tunnel) throws IOException {
        bypassScript.remove();
        try (PortShield shield = tunnel.tap() ? null : new PortShield(settings.lan(), journal::warn)) {
            Optional<Redirect> stale = Device.find(settings.lan()).map(Redirect::new);
            if (stale.isPresent() && stale.get().exists()) {
                stale.get().remove();
            }
            box.openPorts();
            forward(box.forwarder(), service, Stream.ofNullable(shield).toList());
        }
    }

    private void requireMemoryIfNotStored(DictionaryStore store) {
        Finding memory = MachineChecks.memory(
                settings.role(),
                settings.encoding().scheme(),
                settings.dictionaryBytes(),
                store.warnings().isEmpty());
        if (memory.level() == Finding.Level.PROBLEM) {
            throw store.tooLargeForMemory();
        }
    }

    @SuppressWarnings("try") // The watch works by itself for as long as it is open.
    private void forward(Forwarder forwarder, Service service, List<PortShield> shields) throws IOException {
        try (NetworkWatch watch = new NetworkWatch(() -> {
            forwarder.onNetworkChange(
                    settings.tunnel() == null && settings.bypass().isOn());
            shields.forEach(PortShield::refresh);
        })) {
            journal.info(settings.roleName() + " '" + settings.service().name() + "' is forwarding between "
                    + settings.lan() + " and " + settings.wan());
            service.ready();
            forwarder.run(service::feedWatchdog);
        }
    }

    /** If this fails the script stays, for the service manager to try. */
    private void handBack() {
        settings.bypass().turnOn();
        bypassScript.remove();
    }

    /** A failure here must not hide the one that stopped the loop. */
    private void handBackAfterFailure() {
        try {
            handBack();
        } catch (Failure failure) {
            journal.warn(String.valueOf(failure.getMessage()));
        }
    }
}
