package org.refrain.appliance.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.Statuses;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.service.usage.UsageText;

class ServiceTest {
    @TempDir
    Path folder;

    private volatile int spokes;
    private final AtomicLong bytes = new AtomicLong(1_000_000);
    private final Supervised daemon = new Supervised() {
        @Override
        public Status status() {
            return spokes > 0 ? Statuses.hub(spokes) : Statuses.saving(bytes.get());
        }

        @Override
        public void reset() {
            bytes.set(0);
        }
    };
    private final List<Service> services = new ArrayList<>();

    private RunDirectory directory() {
        return new RunDirectory(folder);
    }

    private void start(String name, InetSocketAddress metrics) {
        Journal journal = new Journal(line -> {}, System::nanoTime, "");
        Service service = Service.open(new ServiceSettings(name, directory(), metrics), daemon, journal);
        services.add(service);
        service.ready();
    }

    @AfterEach
    void stop() {
        services.forEach(Service::close);
    }

    @Test
    void theOnlyDaemonNeedsNoNameAndItsSocketIsPrivate() throws IOException {
        start("branch", null);

        ControlClient client = ControlClient.ofOnlyDaemon(directory());

        assertThat(client.status().outbound().counters().get(Counter.BYTES_IN)).isEqualTo(1_000_000);
        assertThat(client.reset().outbound().counters().get(Counter.BYTES_IN)).isZero();
        assertThat(Files.getPosixFilePermissions(directory().socket("branch")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void severalDaemonsAreListedAndADeadOneIsNot() throws IOException {
        start("east", null);
        start("west", null);
        Files.createFile(directory().prepare("dead"));

        assertThatThrownBy(() -> ControlClient.ofOnlyDaemon(directory())).hasMessageContaining(": east, west;");
        assertThatThrownBy(() -> new ControlClient(directory(), "dead").status())
                .hasMessageContainingAll("no daemon named 'dead'", "east, west");
    }

    @Test
    void aLargeFleetsStatusAndUsageCrossTheSocket() {
        spokes = 300;
        start("hq", null);
        ControlClient client = new ControlClient(directory(), "hq");

        assertThat(client.status().peers()).hasSize(301);
        assertThat(UsageText.of(client.usageJson(new UsageRequest(0, ""))))
                .contains("hq: 75.3 MB on the WAN", "in place of 300.0 MB", "ship-299");
        assertThat(UsageText.of(client.usageJson(new UsageRequest(15, "ship-7"))))
                .containsPattern("hq, spoke ship-7: 251.0 kB on the WAN since .*-15,");
        assertThatThrownBy(() -> client.usageJson(new UsageRequest(0, "raft")))
                .hasMessageContaining("no record of a spoke named 'raft'");
    }

    @Test
    void unknownRequestIsRefusedAndTheNextIsAnswered() throws IOException {
        start("branch", null);

        try (Conversation talk = Conversation.with(directory().socket("branch"), Duration.ofSeconds(30))) {
            talk.say("dance");
            assertThat(talk.hear()).startsWith(ControlServer.ERROR);
        }
        assertThat(new ControlClient(directory(), "branch").status().name()).isEqualTo("branch");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "../up", ".hidden", "two words"})
    void nameThatIsNoPlainFileNameIsRefused(String name) {
        assertThatThrownBy(() -> start(name, null)).isInstanceOf(Failure.class).hasMessageContaining("--name");
    }

    @Test
    void metricsHoldEveryCounter() throws IOException {
        InetSocketAddress address;
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = (InetSocketAddress) taken.getLocalSocketAddress();
            assertThatThrownBy(() -> start("branch", address)).hasMessageContainingAll("--metrics", "free port");
        }
        start("branch", address);

        String page;
        URL url =
                URI.create("http://127.0.0.1:" + address.getPort() + "/metrics").toURL();
        try (InputStream in = url.openStream()) {
            page = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }

        assertThat(page)
                .contains(
                        "refrain_bytes_in_total{direction=\"outbound\",link=\"branch\"} 1000000.0",
                        "refrain_drops_total{cause=\"kernel\",direction=\"outbound\",link=\"branch\"} 3.0",
                        "refrain_round_trip_seconds{direction=\"outbound\",link=\"branch\"} 0.0405",
                        "refrain_peer_state{direction=\"outbound\",link=\"branch\",state=\"up\"} 1.0");
        for (Counter counter : Counter.values()) {
            assertThat(page)
                    .contains(Units.label(counter)
                            .replace("drop_", "cause=\"")
                            .replaceFirst("_(micros|ppm|bits_per_second)$", ""));
        }
    }
}
