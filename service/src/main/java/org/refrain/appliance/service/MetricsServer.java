package org.refrain.appliance.service;

import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.refrain.common.Failure;

/** Serves /metrics. Each scrape takes a fresh status. */
final class MetricsServer implements AutoCloseable {
    private final HTTPServer server;

    MetricsServer(InetSocketAddress address, Reporter daemon) {
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register((MultiCollector) daemon::metrics);
        try {
            server = HTTPServer.builder()
                    .inetAddress(address.getAddress())
                    .port(address.getPort())
                    .registry(registry)
                    .buildAndStart();
        } catch (IOException e) {
            throw new Failure(
                    "cannot serve --metrics on " + address.getHostString() + ":" + address.getPort() + " ("
                            + e.getMessage() + ")",
                    "choose a free port on an address of this machine");
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
