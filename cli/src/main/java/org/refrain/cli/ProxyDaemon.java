package org.refrain.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.Service;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.appliance.service.StopSignal;
import org.refrain.common.settings.Units;
import org.refrain.endhost.proxy.Proxy;
import org.refrain.endhost.proxy.ProxyLog;
import org.refrain.endhost.proxy.ProxySettings;
import org.refrain.endhost.proxy.Sockets;

/** Runs one end of the proxy as a service, until SIGTERM or Ctrl-C. */
final class ProxyDaemon {
    private static final long WATCHDOG_PERIOD_NS = 100_000_000;

    private final String role;
    private final ProxySettings settings;
    private final Map<String, String> shownSettings = new LinkedHashMap<>();

    ProxyDaemon(String role, String remoteLabel, ProxySettings settings) {
        this.role = role;
        this.settings = settings;
        shownSettings.put("listen", Sockets.name(settings.listen()));
        shownSettings.put(remoteLabel, Sockets.name(settings.remote()));
        shownSettings.put("security", settings.credentials() == null ? "plaintext" : "TLS 1.3");
        shownSettings.put("scheme", Units.label(settings.cache().matching()));
    }

    void run(BiFunction<ProxySettings, ProxyLog, Proxy> start, ProxyOptions options) {
        ServiceSettings serviceSettings = options.service(role);
        Journal journal = Journal.onStandardError();
        BareNumbers.warnings(options.command()).forEach(journal::warn);
        AtomicBoolean stopping = new AtomicBoolean();
        try (StopSignal signal = new StopSignal();
                Proxy proxy = start.apply(settings, new ProxyLog(journal::info, journal::warn));
                Service service = Service.open(
                        serviceSettings,
                        new ProxyReporter(serviceSettings.name(), role, shownSettings, proxy::status),
                        journal)) {
            signal.whenReceived(() -> stopping.set(true));
            service.ready();
            journal.info("listening on " + Sockets.name(settings.listen()));
            while (!stopping.get()) {
                proxy.awaitTurn();
                service.feedWatchdog();
                LockSupport.parkNanos(WATCHDOG_PERIOD_NS);
            }
        }
    }
}
