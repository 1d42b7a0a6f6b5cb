package org.refrain.decompressor.header;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.compressor.header.HeaderEncoder;

class ExactnessTest {
    private final HeaderEncoder encoder = new HeaderEncoder();
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final TreeMap<Long, List<Runnable>> events = new TreeMap<>();
    private int lateAndRefused;
    private int lateAndDecoded;

    @ParameterizedTest(name = "seed {0}, {1} flows, delays to {2}, {3} bundles")
    @CsvSource({"1, 3, 2, 4000", "2, 40, 60, 4000", "3, 3000, 10, 8000", "4, 10, 16384, 40000"})
    void framesAreExactUnderLossReorderingAndLateness(long seed, int flows, int maxDelay, int bundles) {
        Random random = new Random(seed);
        MixedTraffic traffic = new MixedTraffic(seed, flows);
        long now = seed << 40;
        for (int sent = 0; sent < bundles; sent++) {
            now += random.nextInt(8) == 0 ? 1 + random.nextInt(6) : 1;
            Bundle bundle = new Bundle(encoder, now);
            int frames = random.nextInt(500) == 0 ? 255 : 1 + random.nextInt(1 + random.nextInt(20_000 / bundles + 1));
            for (int i = 0; i < frames; i++) {
                bundle.add(traffic.next(), random.nextInt(20) > 0, random.nextInt(8) == 0 ? random.nextInt(16) : 0);
            }
            send(bundle, random, random.nextInt(maxDelay / 4 + 1) == 0 ? maxDelay : Math.min(maxDelay, 20));
            runEventsUntil(now);
        }
        runEventsUntil(Long.MAX_VALUE);
        assertTrue(lateAndRefused > 0 && lateAndDecoded > 0, "the run must include both ends of a late bundle");
    }

    @Test
    void undoneRecordLeavesNoTrace() {
        HeaderEncoder hesitant = new HeaderEncoder();
        MixedTraffic traffic = new MixedTraffic(5, 30);
        Random random = new Random(5);
        for (long now = 0; now < 2000; now++) {
            Bundle straight = new Bundle(encoder, now);
            Bundle withUndo = new Bundle(hesitant, now);
            for (int i = random.nextInt(5); i >= 0; i--) {
                byte[] frame = traffic.next();
                byte[] undone = random.nextBoolean() ? frame : traffic.next();
                hesitant.encode(undone, undone.length, true, 3, new byte[HeaderEncoder.MAX_RECORD_BYTES], 0);
                hesitant.undo();
                straight.add(frame, true, 0);
                withUndo.add(frame, true, 0);
            }
            assertArrayEquals(straight.records(), withUndo.records(), "bundle " + now);
            encoder.onDelivered(now - 3);
            hesitant.onDelivered(now - 3);
        }
    }

    private void send(Bundle bundle, Random random, int maxDelay) {
        long number = bundle.number();
        long arrival = number + random.nextInt(maxDelay + 1);
        long settlement = arrival + random.nextInt(5);
        switch (random.nextInt(12)) {
            case 0 -> at(settlement, () -> encoder.onGivenUp(number));
            case 1 -> {
                at(settlement, () -> encoder.onGivenUp(number));
                at(settlement + random.nextInt(20 * maxDelay), () -> arriveLate(bundle));
            }
            default -> {
                boolean acknowledged = random.nextInt(12) > 0;
                at(arrival, () -> assertTrue(bundle.decodeWith(decoder), "bundle " + number + " was refused"));
                at(settlement, acknowledged ? () -> encoder.onDelivered(number) : () -> encoder.onGivenUp(number));
            }
        }
    }

    private void arriveLate(Bundle bundle) {
        if (bundle.decodeWith(decoder)) {
            lateAndDecoded++;
        } else {
            lateAndRefused++;
        }
    }

    private void at(long time, Runnable event) {
        events.computeIfAbsent(time, t -> new ArrayList<>()).add(event);
    }

    private void runEventsUntil(long time) {
        while (!events.isEmpty() && events.firstKey() <= time) {
            Objects.requireNonNull(events.pollFirstEntry()).getValue().forEach(Runnable::run);
        }
    }
}
