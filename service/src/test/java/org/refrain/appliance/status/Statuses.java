package org.refrain.appliance.status;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.service.talkers.Talker;

/** Snapshots for tests. */
public final class Statuses {
    private Statuses() {}

    /** A compressor that took in this many bytes and saved three quarters of them, less 1,000 for control frames. */
    public static Status saving(long bytes) {
        Counters counters = new Counters();
        counters.set(Counter.FRAMES_IN, bytes / 1000);
        counters.set(Counter.BYTES_IN, bytes);
        counters.set(Counter.FRAMES_OUT, bytes / 1000);
        counters.set(Counter.BYTES_OUT, bytes / 4);
        counters.set(Counter.SAVED_WHOLE_BYTES, bytes / 2);
        counters.set(Counter.SAVED_PARTIAL_BYTES, bytes / 4);
        counters.set(Counter.CONTROL_BYTES_SENT, 1000);
        counters.set(Counter.PAYLOADS, 800);
        counters.set(Counter.HITS, 600);
        counters.set(Counter.DICTIONARY_CAPACITY_BYTES, 200 << 20);
        counters.set(Counter.DICTIONARY_USED_BYTES, 50 << 20);
        counters.set(Counter.ROUND_TRIP_MICROS, 40_500);
        counters.set(Counter.DROP_KERNEL, 3);
        return with(new DirectionStatus(PeerState.UP, "peer 02:00:00:00:00:02", counters), List.of());
    }

    /** This many spokes like {@link #saving}, and one named wreck that has gone silent. */
    public static Status hub(int working) {
        DirectionStatus idle = new DirectionStatus(PeerState.UP, "", new Counters());
        DirectionStatus silent = new DirectionStatus(PeerState.SILENT, "", new Counters());
        List<PeerStatus> spokes = new ArrayList<>();
        for (int i = 0; i < working; i++) {
            spokes.add(new PeerStatus(
                            "ship-" + i,
                            Map.of("device", "rf-ship-" + i),
                            List.of(),
                            saving(1_000_000).outbound(),
                            idle)
                    .withTalkers(List.of(new Talker(Talker.Kind.PORT, "tcp/443", 2048))));
        }
        spokes.add(new PeerStatus("wreck", Map.of(), List.of(), silent, silent));
        return Status.ofHub("hq", Duration.ofSeconds(9), Map.of("listen", "0.0.0.0:4500"), List.of(), spokes);
    }

    static Stream<String> metrics(Status status) throws IOException {
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(page, StatusMetrics.of(status));
        return page.toString(StandardCharsets.UTF_8).lines();
    }

    public static Status with(DirectionStatus outbound, List<String> warnings) {
        return new Status(
                "branch",
                "compressor",
                "0.1.0",
                Duration.ofSeconds(3725),
                true,
                Map.of("lan", "eth1"),
                warnings,
                outbound,
                new DirectionStatus(PeerState.PASS_THROUGH, "", new Counters()));
    }
}
