package org.refrain.endhost.daemon;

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
import org.refrain.service.reload.Reloader;

/** Runs one end of the proxy as a service, until SIGTERM or Ctrl-C. */
public final class ProxyDaemon {
    private static final long WATCHDOG_PERIOD_NS = 100_000_000;

    private final String role;
    private final ProxySettings settings;
    private final BiFunction<ProxySettings, ProxyLog, Proxy> start;
    private final Map<String, String> shownSettings = new LinkedHashMap<>();

    private ProxyDaemon(
            String role, String remoteLabel, ProxySettings settings, BiFunction<ProxySettings, ProxyLog, Proxy> start) {
        this.role = role;
        this.settings = settings;
        this.start = start;
        shownSettings.put("listen", Sockets.name(settings.listen()));
        shownSettings.put(remoteLabel, Sockets.name(settings.remote()));
        shownSettings.put("security", settings.credentials() == null ? "plaintext" : "TLS 1.3");
        shownSettings.put("scheme", Units.label(settings.cache().matching()));
    }

    public static ProxyDaemon server(ProxySettings settings) {
        return new ProxyDaemon("proxy-server", "target", settings, Proxy::server);
    }

    public static ProxyDaemon client(ProxySettings settings) {
        return new ProxyDaemon("proxy-client", "server", settings, Proxy::client);
    }

    public String role() {
        return role;
    }

    public void run(ServiceSettings serviceSettings, Reloader<?> reloader, Journal journal) {
        AtomicBoolean stopping = new AtomicBoolean();
        try (StopSignal signal = new StopSignal();
                Proxy proxy = start.apply(settings, new ProxyLog(journal::info, journal::warn));
                Service service = Service.open(
                        serviceSettings,
                        new ProxyReporter(serviceSettings.name(), role, shownSettings, proxy::status),
                        journal)) {
            signal.whenReceived(() -> stopping.set(true));
            reloader.serve(service);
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
