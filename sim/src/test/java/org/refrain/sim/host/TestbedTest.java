package org.refrain.sim.host;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.sim.link.LinkShape;

class TestbedTest {
    private static final LinkShape SHAPE = LinkShape.of(20, 40);

    private final Testbed testbed = new Testbed(7, SHAPE);

    @Test
    void aBoxThatDamagesFramesIsCaughtAndTheSeedIsNamed() {
        testbed.near().install(sending((frame, wan) -> {
            frame.bytes()[frame.length() - 1] ^= 1;
            wan.accept(frame);
        }));
        new Ping(testbed.forward(), ofSeconds(1));

        assertThatThrownBy(() -> testbed.run(ofSeconds(1))).hasMessageContainingAll("seed 7", "no host sent");
    }

    @Test
    void aBoxThatDoublesFramesIsCaughtUnlessThatIsAllowed() {
        testbed.far().install(sending((frame, wan) -> {
            wan.accept(frame);
            wan.accept(frame);
        }));
        Ping ping = new Ping(testbed.forward(), ofSeconds(1));
        assertThatThrownBy(() -> testbed.run(ofSeconds(1))).hasMessageContaining("left twice");

        testbed.allowStrayFrames();
        testbed.run(ofMillis(2500));
        assertThat(ping.delays().arrived()).isEqualTo(3);
    }

    @Test
    void aCompetitorPassesNeitherBox() {
        testbed.near().install(sending((frame, wan) -> {}));
        testbed.far().install(sending((frame, wan) -> {}));
        Transfer ours = Transfer.endless(testbed.forward());
        Transfer theirs = Transfer.endless(testbed.forward().competing());
        testbed.run(ofSeconds(1));

        assertThat(ours.receivedBytes()).isZero();
        assertThat(theirs.receivedBytes()).isGreaterThan(1_000_000);
        assertThat(testbed.near().wanBytes() + testbed.far().wanBytes()).isZero();
    }

    @Test
    void aBoxIsTickedAtItsDeadlineByItsOwnClock() {
        List<Long> ticksNs = new ArrayList<>();
        testbed.near().setClock(new Clock(-5_000_000_000L, 0.25));
        testbed.near().install((lan, wan, nowNs) -> new Stub(lan, frame -> {}) {
            @Override
            public void onTick(long nowNs) {
                ticksNs.add(nowNs);
            }

            @Override
            public long nextDeadlineNs() {
                return 0;
            }
        });

        assertThat(testbed.runUntil(() -> ticksNs.size() == 2, ofSeconds(9))).isTrue();
        assertThat(ticksNs).containsExactly(-5_000_000_000L, 0L);
        assertThat(testbed.nowNs()).isEqualTo(4_000_000_000L);
        assertThatThrownBy(() -> testbed.run(ofSeconds(1))).hasMessageContaining("time stands still");
    }

    @Test
    void theBoxesClocksDifferAndDrift() {
        long apartNs = testbed.near().boxNowNs() - testbed.far().boxNowNs();
        testbed.run(ofSeconds(100));
        long driftNs = testbed.near().boxNowNs() - testbed.far().boxNowNs() - apartNs;

        assertThat(Math.abs(apartNs)).isGreaterThan(1_000_000_000);
        assertThat(Math.abs(driftNs)).isBetween(1L, 20_000_000L);
    }

    @Test
    void aCallReportsItsLossAndOneWayDelayAndCarriesItsMark() {
        testbed.link().forward().reshape(SHAPE.withLoss(0.1), 0);
        List<byte[]> frames = new ArrayList<>();
        testbed.far().watch(frame -> frames.add(frame.toByteArray()));
        Call call = new Call(testbed.forward().withDscp(Route.EXPEDITED_FORWARDING), 160, ofMillis(20));
        testbed.run(ofMillis(19_999));
        call.stop();
        testbed.run(ofSeconds(1));

        assertThat(call.delays().sent()).isEqualTo(1000);
        assertThat(call.delays().arrived()).isEqualTo(frames.size()).isBetween(870, 930);
        assertThat(call.delays().shareWithin(ofMillis(21)))
                .isCloseTo(1 - call.delays().lostShare(), within(1e-9));
        assertThat(call.delays().shareWithin(ofMillis(20))).isZero();
        assertThat(call.delays().reordered()).isZero();
        assertThat(frames).allMatch(frame -> frame.length == 214 && frame[15] == (byte) 0xB8);
        assertThat(testbed.near().wanBytes()).isEqualTo(214_000);
    }

    @Test
    void aPingShowsTheQueueThatADownloadBuilds() {
        Ping idle = new Ping(testbed.backward(), ofMillis(100));
        testbed.run(ofSeconds(1));
        idle.stop();
        Transfer.endless(testbed.forward());
        Ping loaded = new Ping(testbed.backward(), ofMillis(100));
        testbed.run(ofSeconds(10));

        assertThat(idle.delays().percentileMillis(50)).isCloseTo(40.2, within(0.1));
        assertThat(loaded.delays().percentileMillis(50)).isBetween(55.0, 80.0);
        assertThat(loaded.delays().percentileMillis(100)).isBetween(75.0, 82.0);
    }

    @Test
    void aSmallPageTakesTwoRoundTripsHoweverOftenItIsFetched() {
        Requests requests = new Requests(testbed.backward(), new byte[80], new byte[2000], ofSeconds(20));
        testbed.run(ofSeconds(20 * 26_000 - 1));

        assertThat(requests.delays().arrived()).isEqualTo(26_000);
        assertThat(requests.delays().percentileMillis(0)).isGreaterThan(80);
        assertThat(requests.delays().percentileMillis(100)).isLessThan(82);
    }

    @Test
    void theSameSeedGivesTheSameFrames() {
        assertThat(hashes(1)).isEqualTo(hashes(1)).doesNotContainAnyElementsOf(hashes(2));
    }

    private static List<Long> hashes(long seed) {
        Testbed lossy = new Testbed(seed, SHAPE.withLoss(0.02));
        List<Long> hashes = new ArrayList<>();
        lossy.far().watch(frame -> hashes.add(FrameHash.of(frame)));
        Transfer.endless(lossy.forward());
        lossy.run(ofSeconds(2));
        return hashes;
    }

    private static Box.Factory sending(BiConsumer<Frame, FrameSink> sender) {
        return (lan, wan, nowNs) -> new Stub(lan, frame -> sender.accept(frame, wan));
    }

    private static class Stub implements Box {
        private final FrameSink fromWan;
        private final FrameSink fromLan;

        Stub(FrameSink fromWan, FrameSink fromLan) {
            this.fromWan = fromWan;
            this.fromLan = fromLan;
        }

        @Override
        public void onLanFrame(Frame frame, long nowNs) {
            fromLan.accept(frame);
        }

        @Override
        public void onWanFrame(Frame frame, long nowNs) {
            fromWan.accept(frame);
        }

        @Override
        public void onTick(long nowNs) {}

        @Override
        public long nextDeadlineNs() {
            return Long.MAX_VALUE;
        }
    }
}
