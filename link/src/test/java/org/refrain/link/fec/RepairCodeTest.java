package org.refrain.link.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.refrain.common.wire.Cursor;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

class RepairCodeTest {
    private static final int MAX_BYTES = 64;

    private final RepairEncoder encoder = new RepairEncoder(false, MAX_BYTES);
    private final RepairDecoder decoder = new RepairDecoder(MAX_BYTES);
    private final List<Integer> recovered = new ArrayList<>();

    @Test
    void repairIsAsTheManualShowsIt() {
        encoder.add(holding(7, "aa"));
        encoder.add(holding(8, "bbcc"));
        Repair repair = encoder.repair(2, 9);
        byte[] wire = new byte[repair.wireLength()];
        repair.write(new Cursor().over(wire, 0, wire.length));

        assertThat(HexFormat.of().formatHex(wire)).isEqualTo("01000000eb00c9ca00ad5997");
    }

    @Test
    void asManyRepairsAsLossesMendThemOldestFirst() {
        for (int number = 0; number < 100; number++) {
            Segment segment = added(number);
            if (number % 10 != 3) {
                take(segment, number);
            }
        }
        for (int i = 0; i < 10; i++) {
            assertThat(recovered).isEmpty();
            take(encoder.repair(100, 100 + i), 100 + i);
        }

        assertThat(recovered).containsExactly(3, 13, 23, 33, 43, 53, 63, 73, 83, 93);
    }

    @Test
    void segmentThatComesLateLetsTheRepairMendAnother() {
        Segment late = added(0);
        added(1);
        Repair repair = encoder.repair(2, 2);
        take(repair, 2);
        assertThat(decoder.fallsShort(repair)).isTrue();
        take(late, 0);

        assertThat(recovered).containsExactly(1);
        assertThat(decoder.fallsShort(repair)).isFalse();
    }

    @Test
    void lossReorderingAndOverloadNeverYieldAWrongSegment() {
        Random random = new Random(1);
        List<Runnable> onTheWay = new ArrayList<>();
        // Enough for the 16-bit numbers to wrap.
        for (int number = 0; number < 70_000; number++) {
            int datagram = 2 * number;
            double loss = number / 1000 % 4 == 0 ? 0.5 : 0.1;
            Segment segment = added(number);
            if (random.nextDouble() > loss) {
                onTheWay.add(() -> take(segment, datagram));
            }
            if (number % 5 == 4 && random.nextDouble() > loss) {
                Repair repair = copy(encoder.repair(Math.min(number, Repair.MAX_SYMBOLS), datagram + 1));
                onTheWay.add(() -> take(repair, datagram + 1));
            }
            if (onTheWay.size() >= 12) {
                Collections.shuffle(onTheWay, random);
                onTheWay.forEach(Runnable::run);
                onTheWay.clear();
            }
        }

        assertThat(recovered).hasSizeGreaterThan(4500);
    }

    @Test
    void nonsenseIsSurvivedAndThenForgotten() {
        SplittableRandom random = new SplittableRandom(1);
        for (int datagram = 0; datagram < 5000; datagram++) {
            Repair repair = new Repair();
            repair.first = random.nextInt(300) - 1000;
            repair.count = 1 + random.nextInt(random.nextBoolean() ? 2 : Repair.MAX_SYMBOLS);
            repair.bytes = new byte[Repair.LENGTH_BYTES + random.nextInt(MAX_BYTES - 1)];
            random.nextBytes(repair.bytes);
            repair.bytes[0] = 0;
            repair.end = repair.bytes.length;
            decoder.onRepair(repair, datagram);
            for (Segment segment = decoder.poll(); segment != null; segment = decoder.poll()) {
                assertThat(segment.end).isBetween(segment.split, MAX_BYTES);
            }
        }
        IntStream.range(0, 3).forEach(number -> take(added(number), 5000 + number));
        added(3);
        take(encoder.repair(4, 5004), 5004);

        assertThat(recovered).containsExactly(3);
    }

    private Segment added(int number) {
        Segment segment = holding(number, contentOf(number));
        encoder.add(segment);
        return segment;
    }

    private void take(Segment segment, int datagram) {
        decoder.onSegment(segment, datagram);
        drain();
    }

    private void take(Repair repair, int datagram) {
        decoder.onRepair(repair, datagram);
        drain();
    }

    private void drain() {
        for (Segment segment = decoder.poll(); segment != null; segment = decoder.poll()) {
            assertThat(HexFormat.of().formatHex(segment.bytes, segment.start, segment.end))
                    .isEqualTo(contentOf((int) segment.number));
            recovered.add((int) segment.number);
        }
    }

    private static String contentOf(int number) {
        SplittableRandom random = new SplittableRandom(number & 0xFFFF);
        byte[] bytes = new byte[random.nextInt(50)];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    private static Segment holding(int number, String hex) {
        Segment segment = new Segment();
        segment.number = number;
        segment.flags = Segment.BEGINS;
        segment.bytes = HexFormat.of().parseHex(hex);
        segment.end = segment.bytes.length;
        return segment;
    }

    private static Repair copy(Repair repair) {
        Repair copy = new Repair();
        copy.first = repair.first;
        copy.count = repair.count;
        copy.bytes = Arrays.copyOf(repair.bytes, repair.end);
        copy.end = repair.end;
        return copy;
    }
}
