package org.refrain.sim.link;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.refrain.sim.link.Probe.MS;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.sim.link.Probe.Arrival;

class OneWayLinkTest {
    /** 1,000 bytes take a millisecond. */
    private static final LinkShape SLOW = LinkShape.of(8, 40);

    private static final LinkShape FAST = LinkShape.unlimited(ofMillis(20));

    @Test
    void framesArriveAfterTheirTimeOnTheLinkAndHalfTheRoundTrip() {
        assertThat(new Probe(SLOW).sendEvery(0, 3, 1000).timesMs()).containsExactly(21L, 22L, 23L);
    }

    @Test
    void theQueueHoldsOneRoundTripBehindTheFrameBeingSentUnlessToldOtherwise() {
        Probe usual = new Probe(SLOW).sendEvery(0, 100, 1000);
        assertThat(usual.arrivals()).hasSize(41);
        assertThat(usual.link.frames(Fate.QUEUE_FULL)).isEqualTo(59);
        assertThat(usual.link.offeredBytes()).isEqualTo(100_000);

        Probe shallow = new Probe(SLOW.withQueue(ofMillis(5))).sendEvery(0, 100, 1000);
        assertThat(shallow.arrivals()).hasSize(6);
    }

    @Test
    void shortFramesArePaddedAndDatagramsPayForTheirHeaders() {
        Probe ethernet = new Probe(FAST).sendEvery(0, 1, 42);
        assertThat(ethernet.arrivals().get(0).frame().toByteArray()).isEqualTo(new byte[60]);
        assertThat(ethernet.link.offeredBytes()).isEqualTo(60);

        Probe udp = new Probe(FAST.overUdp()).sendEvery(0, 1, 30);
        assertThat(udp.arrivals().get(0).frame().length()).isEqualTo(30);
        assertThat(udp.link.offeredBytes()).isEqualTo(72);
    }

    @Test
    void theMtuLimitsThePacketAndNotItsTags() {
        Probe ethernet = new Probe(FAST.withMtu(1500));
        assertThat(ethernet.send(1514, 0)).isEqualTo(Fate.CARRIED);
        assertThat(ethernet.send(1515, 0)).isEqualTo(Fate.TOO_LONG);
        Frame tagged = new Frame(1518).setLength(1518);
        Bytes.put16(tagged.bytes(), 12, 0x8100);
        assertThat(ethernet.link.offer(tagged, 0)).isEqualTo(Fate.CARRIED);

        Probe udp = new Probe(FAST.withMtu(1500).overUdp());
        assertThat(udp.send(1472, 0)).isEqualTo(Fate.CARRIED);
        assertThat(udp.send(1473, 0)).isEqualTo(Fate.TOO_LONG);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void lossHasTheGivenShareAndLengthOfBursts(int burstFrames) {
        BitSet lost = lost(FAST.withBurstyLoss(0.05, burstFrames), MS);

        assertThat(lost.cardinality()).isCloseTo(5000, withinPercentage(15));
        assertThat(meanRun(lost)).isCloseTo(burstFrames / 0.95, withinPercentage(15));
    }

    @Test
    void fadesLastATimeAndSoTakeMoreFramesFromAFasterSender() {
        LinkShape fading = FAST.withFades(0.05, ofMillis(20));

        assertThat(lost(fading, 2 * MS).cardinality()).isCloseTo(5000, withinPercentage(20));
        assertThat(meanRun(lost(fading, 2 * MS))).isCloseTo(11, withinPercentage(20));
        assertThat(meanRun(lost(fading, MS))).isCloseTo(21, withinPercentage(20));
    }

    @Test
    void multicastFramesDoNotChangeWhichOthersAreLost() {
        Probe alone = new Probe(FAST.withLoss(0.05));
        Probe mixed = new Probe(FAST.withLoss(0.05));
        for (int i = 0; i < 1000; i++) {
            mixed.link.offer(Frame.copyOf(new byte[] {1}), Long.MIN_VALUE / 2);
            assertThat(mixed.send(60, 0)).isEqualTo(alone.send(60, 0));
        }
        assertThat(alone.link.frames(Fate.LOST)).isPositive();
    }

    @Test
    void aPolicerPassesItsBurstAndThenItsRateWithNoDelay() {
        Probe probe = new Probe(FAST.withPolicer(0.8, 10_000)).sendEvery(MS, 1005, 1000);

        assertThat(probe.arrivals()).hasSize(10 + 100).allMatch(arrival -> arrival.delayNs() == 20 * MS);
        assertThat(probe.link.frames(Fate.POLICED)).isEqualTo(895);
    }

    @Test
    void outagesLoseWhatIsSentInThem() {
        LinkShape shape = FAST.withOutage(ofMillis(2), ofMillis(3)).withOutage(ofMillis(7), ofMillis(1));

        assertThat(new Probe(shape).sendEvery(MS, 10, 60).numbers()).containsExactly(0, 1, 5, 6, 8, 9);
    }

    @Test
    void theRateChangesInSteps() {
        LinkShape shape = SLOW.withRateFrom(ofMillis(2), 0.8).withRateFrom(ofMillis(20), 4);

        assertThat(new Probe(shape).sendEvery(0, 5, 1000).timesMs()).containsExactly(21L, 22L, 32L, 42L, 44L);
    }

    @Test
    void framesOnAShorterRouteDoNotOvertake() {
        LinkShape shape = FAST.withDelayFrom(ofMillis(10), ofMillis(50)).withDelayFrom(ofMillis(20), ofMillis(25));

        assertThat(new Probe(shape).sendEvery(10 * MS, 5, 60).timesMs()).containsExactly(20L, 60L, 60L, 60L, 65L);
    }

    @Test
    void jitterReordersOnlyWhenAskedTo() {
        assertThat(train(FAST.withJitter(ofMillis(5))).numbers()).isSorted();

        List<Arrival> arrivals = train(FAST.withReorderingJitter(ofMillis(5))).arrivals();
        assertThat(arrivals).allMatch(arrival -> arrival.delayNs() >= 20 * MS && arrival.delayNs() <= 25 * MS);
        assertThat(IntStream.range(0, 1000).filter(i -> arrivals.get(i).number() != i))
                .hasSizeGreaterThan(500);
    }

    @Test
    void reorderingDelaysItsShareOfTheFramesAndNoOthers() {
        assertThat(train(FAST.withReordering(0.1, ofMillis(5))).arrivals())
                .filteredOn(arrival -> arrival.delayNs() > 20 * MS)
                .hasSizeBetween(70, 130);
    }

    @Test
    void theWitnessHearsOfEachCopyAndEachDamage() {
        OneWayLink link = new OneWayLink(FAST.withDuplication(0.1).withCorruption(0.2), 1, 0);
        List<Frame> doubled = new ArrayList<>();
        List<byte[]> damage = new ArrayList<>();
        link.setWitness(new OneWayLink.Witness() {
            @Override
            public void onDoubled(Frame sent) {
                doubled.add(sent);
            }

            @Override
            public void onDamaged(Frame sent, Frame damaged) {
                damage.add(damaged.toByteArray());
            }
        });
        List<byte[]> arrived = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            link.offer(Frame.copyOf(new byte[60]), 0);
        }
        link.poll(20 * MS, frame -> arrived.add(frame.toByteArray()));

        assertThat(doubled).hasSizeBetween(70, 130);
        assertThat(damage).hasSizeBetween(180, 260);
        assertThat(arrived)
                .hasSize(1000 + doubled.size())
                .filteredOn(frame -> BitSet.valueOf(frame).cardinality() == 1)
                .containsExactlyElementsOf(damage);
    }

    @Test
    void theSeedAloneDecidesWhatHappens() {
        LinkShape rough = SLOW.withLoss(0.1).withReorderingJitter(ofMillis(5)).withDuplication(0.1);

        assertThat(new Probe(rough, 7).sendEvery(MS, 100, 60).numbers())
                .isEqualTo(new Probe(rough, 7).sendEvery(MS, 100, 60).numbers())
                .isNotEqualTo(new Probe(rough, 8).sendEvery(MS, 100, 60).numbers());
    }

    @Test
    void impossibleShapesAreRefused() {
        assertThatThrownBy(() -> FAST.withLoss(5)).hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> LinkShape.of(0, 40)).hasMessageContaining("withOutage");
        assertThatThrownBy(() -> SLOW.withRateFrom(ofMillis(2), 1).withRateFrom(ofMillis(1), 2))
                .hasMessageContaining("in order of time");
    }

    private static Probe train(LinkShape shape) {
        return new Probe(shape).sendEvery(MS, 1000, 60);
    }

    private static BitSet lost(LinkShape shape, long gapNs) {
        BitSet lost = new BitSet();
        Probe probe = new Probe(shape);
        for (int i = 0; i < 100_000; i++) {
            lost.set(i, probe.send(60, i * gapNs) == Fate.LOST);
            probe.link.poll(OneWayLink.NEVER, frame -> {});
        }
        return lost;
    }

    private static double meanRun(BitSet lost) {
        return (double) lost.cardinality()
                / lost.stream().filter(i -> !lost.get(i + 1)).count();
    }
}
