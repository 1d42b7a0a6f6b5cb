package org.refrain.appliance.service;

import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.refrain.common.Failure;

/** Serves /metrics, and the status page if there is one. Each scrape takes a fresh status. */
final class MetricsServer implements AutoCloseable {
    private final HTTPServer server;

    MetricsServer(InetSocketAddress address, Reporter daemon) {
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register((MultiCollector) daemon::metrics);
        HTTPServer.Builder builder = HTTPServer.builder()
                .inetAddress(address.getAddress())
                .port(address.getPort())
                .registry(registry);
        try {
            server = daemon.page().map(builder::defaultHandler).orElse(builder).buildAndStart();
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
