package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.analyzer.link.Impairments;
import org.refrain.analyzer.link.SimulatedLink;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Replacement;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.StorePolicy;
import org.refrain.common.stats.Counter;

class SchemesTest extends LinkCase {
    @Property(seed = "1", tries = 60)
    void everySettingRoundTripsAndNoFrameGrows(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<byte[]> out = new ArrayList<>();
        try (SimulatedLink link = new SimulatedLink(
                Encodings.random(random), 256 << 10, Impairments.NONE, seed, frame -> out.add(frame.toByteArray()))) {
            link.connect();
            Traffic traffic = new Traffic(random, false);
            for (int i = 0; i < 600; i++) {
                Frame frame = traffic.next();
                long before = link.compressorCounters().get(Counter.BYTES_OUT);
                out.clear();
                link.send(frame, 0);

                assertThat(out).containsExactly(frame.toByteArray());
                assertThat(link.compressorCounters().get(Counter.BYTES_OUT) - before)
                        .isLessThanOrEqualTo(Ethernet.padded(frame.length()));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aRepeatKeepsItsAddressesTagsAndTrailer(Scheme scheme) {
        start(scheme);
        byte[] again = TestFrames.join(TestFrames.tagged(0x88A8, 5, random(1)), TestFrames.hex("c0ffee"));

        assertThat(send(random(1))).isEqualTo(random(1).length);
        assertThat(send(again)).isLessThan(100);
        assertThat(onWan.get(onWan.size() - 1))
                .startsWith(TestFrames.join(Arrays.copyOf(again, 16), TestFrames.u16(0x88B5)));
        network.run(ROUND_TRIP);
        assertThat(delivered).containsExactly(random(1), again);
    }

    @ParameterizedTest
    @CsvSource({"PACKET, 100, 100", "CHUNK, 0, 35", "MATCH, 0, 10", "SYNC, 0, 10"})
    void aShiftedFileIsFoundByEverySchemeButPacket(Scheme scheme, int leastPercent, int mostPercent) {
        start(scheme);
        byte[] file = TestText.random(1, 140_000);
        long first = send(segments(file));

        assertThat(100 * send(segments(TestFrames.join(new byte[17], file))) / first)
                .isBetween((long) leastPercent, (long) mostPercent);
        assertThat(sent(Counter.SAVED_COMPRESSION_BYTES)).isZero();
    }

    @Test
    void smallEditsEverywhereCostLittleMoreThanThemselves() {
        start(Scheme.MATCH);
        byte[] file = TestText.random(1, 140_000);
        long first = send(segments(file));
        for (int at = 7000; at < file.length; at += 20) {
            file[at]++;
        }

        assertThat(send(segments(file))).isLessThan(first / 3);
    }

    @Test
    void aModelIsUsedOnlyOnceAllOfItHasArrived() {
        start(Scheme.MATCH);
        network.forward.reshape(CLEAN.withLoss(0.3), network.nowNs());
        send(segments(TestText.of(1, 1_400_000)));
        network.forward.reshape(CLEAN, network.nowNs());
        send(segments(TestText.of(2, 2_800_000)));

        assertThat(sent(Counter.MODELS)).isPositive();
        assertThat(received(Counter.CHECK_FAILURES) + received(Counter.DROP_MALFORMED))
                .isZero();
        assertThat(send(segments(TestText.of(3, 140_000)))).isLessThan(140_000 / 2);
    }

    @Test
    void theSameSavingsAreCountedAtBothEnds() {
        start(Scheme.MATCH);
        byte[] file = TestText.of(1, 70_000);
        send(segments(file));
        send(segments(file));
        send(segments(TestFrames.join(new byte[9], file)));
        network.run(ROUND_TRIP);

        long total = 0;
        for (Counter source :
                List.of(Counter.SAVED_WHOLE_BYTES, Counter.SAVED_PARTIAL_BYTES, Counter.SAVED_COMPRESSION_BYTES)) {
            assertThat(received(source)).isEqualTo(sent(source)).isGreaterThan(20_000);
            total += sent(source);
        }
        assertThat(total).isEqualTo(sent(Counter.BYTES_IN) - sent(Counter.BYTES_OUT));
    }

    @Test
    void excludedFramesAreNeitherStoredNorCompressedAtEitherEnd() {
        // "udp", for IPv4.
        long[] program = {
            PacketFilter.instruction(0x30, 0, 0, 23),
            PacketFilter.instruction(0x15, 0, 1, 17),
            PacketFilter.instruction(0x06, 0, 0, 1),
            PacketFilter.instruction(0x06, 0, 0, 0)
        };
        network.near.encoding =
                network.near.encoding.with(new StorePolicy(true, 32, Digest.MD5, 1, new PacketFilter(program)));
        start();
        byte[] secret = TestFrames.tagged(0x8100, 3, TestFrames.udpFrame(53, TestText.of(1, 1000)));

        assertThat(send(secret, secret)).isEqualTo(2L * secret.length);
        network.run(ROUND_TRIP);
        assertThat(received(Counter.EXCLUDED_FRAMES)).isEqualTo(2);
        assertThat(received(Counter.DICTIONARY_ENTRIES)).isEqualTo(1);
    }

    @Test
    void aPayloadIsAdmittedOnlyAfterEnoughSightings() {
        network.near.encoding =
                network.near.encoding.with(new StorePolicy(true, 32, Digest.SHA256, 3, PacketFilter.NOTHING));
        start();

        assertThat(send(random(1), random(1), random(1))).isEqualTo(3L * random(1).length);
        assertThat(send(random(1))).isLessThan(100);
        network.run(ROUND_TRIP);
        assertThat(delivered).hasSize(4);

        network.near.node().reset(network.nowNs());
        network.run(SECOND / 2);
        assertThat(send(random(1), random(1), random(1)))
                .as("a new session counts anew")
                .isEqualTo(3L * random(1).length);
    }

    @ParameterizedTest
    @CsvSource({"LRU, true", "SIZE, false"})
    void aLongPayloadInUseStaysAndAShortOneOnlyUnderLru(Replacement replacement, boolean shortOneStays) {
        network.near.encoding = Encoding.defaultFor(Scheme.PACKET).with(replacement);
        start();
        byte[] small = TestFrames.tcpFrame(80, TestText.random(-2, 600));
        send(small, random(0));
        long dearestSmall = 0;
        for (int i = 1; i < 3000; i++) {
            send(random(i));
            if (i % 100 == 0) {
                assertThat(send(random(0))).isLessThan(100);
                dearestSmall = Math.max(dearestSmall, send(small));
            }
        }

        assertThat(dearestSmall < 100).isEqualTo(shortOneStays);
        assertThat(received(Counter.REJECTS)).isZero();
    }
}
