package org.refrain.cli.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Status;
import org.refrain.cli.Browser;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.service.page.PageHandler;
import org.refrain.service.page.StatusPage;
import org.refrain.service.talkers.Talker;
import org.refrain.service.usage.UsageRecord;

/** Serves a hub's page from made-up statuses, and opens it in Chromium as wide as a phone and as a desktop. */
class StatusPageTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>\"'&amp;%s</title>" + "w".repeat(60);
    private static final String PROBE = """
            <iframe src="/" width="340"></iframe>
            <iframe src="/" width="1200"></iframe>
            <iframe src="/?spoke=ship" width="340"></iframe>
            <iframe src="/?spoke=wreck" width="1200"></iframe>
            <script>
            const look = frame => {
              const all = selector => [...frame.document.querySelectorAll(selector)];
              return {
                health: all('#health')[0].textContent,
                lost: all('#lost')[0].hidden ? '' : all('#lost')[0].textContent,
                text: frame.document.body.innerText,
                spokes: all('.fleet a').map(link => link.textContent).join(),
                foreign: all('img, [src], [onerror], main script').length,
                fetched: frame.performance.getEntriesByType('resource').filter(each => each.initiatorType != 'fetch').length,
                overflowing: all('html, section, dl div').filter(box => box.scrollWidth > box.clientWidth).length,
                lineWidth: Math.max(...all('path').map(path => path.getBoundingClientRect().width)),
                styled: frame.getComputedStyle(all('main')[0]).display == 'grid'
              };
            };
            const after = async event => {
              await fetch(event);
              await new Promise(done => setTimeout(done, 7000));
              return look(frames[2]);
            };
            onload = async () => {
              const seen = [0, 1, 2, 3].map(i => look(frames[i]));
              seen.push(await after('/sink'), await after('/stop'));
              document.body.textContent = encodeURIComponent(JSON.stringify(seen));
            };
            </script>""";

    private final StatusPage page = new StatusPage();
    private final UsageRecord usage = new UsageRecord(null, line -> {});
    private HttpServer server;
    private volatile long second;

    private static PeerStatus spoke(String name, PeerState state, long bytes) {
        Counters counters = new Counters();
        counters.set(Counter.BYTES_IN, bytes);
        counters.set(Counter.BYTES_OUT, bytes / 4);
        counters.set(Counter.SAVED_WHOLE_BYTES, bytes - bytes / 4);
        counters.set(Counter.ROUND_TRIP_MICROS, 600_000);
        counters.set(Counter.PROTOCOL, 2);
        counters.set(Counter.LOSS_PPM, bytes > 0 ? 4000 : 0);
        return new PeerStatus(
                        name,
                        Map.of("endpoint", MARKUP),
                        List.of(),
                        new DirectionStatus(state, MARKUP, counters),
                        new DirectionStatus(state, "", new Counters()))
                .withTalkers(
                        List.of(new Talker(Talker.Kind.LOCAL_HOST, "2001:db8:1111:2222:3333:4444:5555:6666", bytes)));
    }

    private void tick(PeerState ship) {
        second++;
        long bytes = 1_000_000 * second + 100_000 * (second % 7);
        List<PeerStatus> spokes = List.of(
                spoke(MARKUP, PeerState.UP, 0), spoke("ship", ship, bytes), spoke("wreck", PeerState.SILENT, 0));
        usage.add(spokes, ZonedDateTime.parse("2026-12-23T12:00Z").plusSeconds(second), nowNs());
        page.add(Status.ofHub(MARKUP, Duration.ofSeconds(second), Map.of(), List.of(MARKUP), spokes), nowNs());
    }

    private long nowNs() {
        return TimeUnit.SECONDS.toNanos(second);
    }

    @BeforeEach
    void serve() throws IOException {
        for (int i = 0; i < 400; i++) {
            tick(PeerState.UP);
        }
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", new PageHandler(page, () -> usage.usage(1), this::nowNs));
        server.createContext("/probe", exchange -> answer(exchange, () -> {}));
        server.createContext("/sink", exchange -> answer(exchange, () -> tick(PeerState.SILENT)));
        server.createContext("/stop", exchange -> answer(exchange, () -> server.removeContext("/")));
        server.start();
    }

    private static void answer(HttpExchange exchange, Runnable event) throws IOException {
        try (exchange) {
            event.run();
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(PROBE.getBytes(UTF_8));
        }
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    private HttpResponse<byte[]> send(String method, String path, String encoding) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url(path)))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .header("Accept-Encoding", encoding)
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofByteArray());
    }

    @Test
    void thePageFitsFetchesNothingKeepsMarkupAsTextAndFollowsEvents(@TempDir Path folder) throws Exception {
        List<JsonObject> seen = Browser.measure(folder, url("/probe"), "--virtual-time-budget=20000");

        assertThat(seen).hasSize(6).allSatisfy(view -> {
            assertThat(view.get("text").getAsString()).contains(MARKUP);
            assertThat(view.get("styled").getAsBoolean()).isTrue();
            assertThat(view.get("foreign").getAsInt()).isZero();
            assertThat(view.get("fetched").getAsInt()).isZero();
            assertThat(view.get("overflowing").getAsInt()).isZero();
            assertThat(view.get("lineWidth").getAsInt()).isGreaterThan(200);
        });
        String silent = "The peer stopped answering; check the far box and the link.";
        String fleet = "1 of 3 spokes is down: wreck.";
        assertThat(seen)
                .extracting(view -> view.get("health").getAsString())
                .containsExactly(
                        fleet, fleet, "The link is up and has saved 75.0% of its bytes.", silent, silent, silent);
        assertThat(seen.get(0).get("spokes").getAsString()).isEqualTo("wreck,ship," + MARKUP);
        assertThat(seen.get(2).get("text").getAsString())
                .contains("600 ms", "Before repair 0.4%", "Busiest", "2001:db8:1111");
        assertThat(seen.get(4).get("lost").getAsString()).isEmpty();
        assertThat(seen.get(5).get("lost").getAsString()).startsWith("Refrain does not answer");
    }

    @Test
    void thePageFitsTheFirstFlightOfTcp() throws Exception {
        assertThat(send("GET", "/?spoke=ship", "gzip").body().length).isBetween(1000, 6000);
    }

    @Test
    void thePageIsReadOnlyAndKnowsItsSpokes() throws Exception {
        assertThat(send("POST", "/", "identity").statusCode()).isEqualTo(405);
        assertThat(send("HEAD", "/", "identity").statusCode()).isEqualTo(200);
        assertThat(send("GET", "/?spoke=raft", "identity").statusCode()).isEqualTo(404);
        assertThat(send("GET", "/other", "identity").statusCode()).isEqualTo(404);
    }

    @Test
    void aHungDaemonIsNotShownAsWell() throws Exception {
        second += 6;

        assertThat(new String(send("GET", "/?spoke=ship", "identity").body(), UTF_8))
                .contains("class=\"down\">The forwarding loop does not answer");
    }
}
