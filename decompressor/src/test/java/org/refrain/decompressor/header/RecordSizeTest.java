package org.refrain.decompressor.header;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.decompressor.header.Sender.Path;
import org.refrain.decompressor.header.Sender.Protocol;

class RecordSizeTest {
    private static final int LAG_FRAMES = 64;

    private final Random random = new Random(1);
    private int turn;

    @Test
    void bulkTcpTakesFiveBytesAgainstABase() {
        Sender sender = new Sender(Protocol.TCP, Path.IPV4, 1);

        assertThat(sizeAgainstBases(() -> {
                    int ticks = random.nextInt(4);
                    return sender.tick(ticks, ticks).next(1448);
                }))
                .isLessThanOrEqualTo(5.5);
    }

    @Test
    void bulkTcpWhoseClocksWanderApartTakesUnderSevenBytes() {
        Sender sender = new Sender(Protocol.TCP, Path.IPV4, 1);

        assertThat(sizeAgainstBases(
                        () -> sender.tick(random.nextInt(4), random.nextInt(4)).next(1448)))
                .isLessThan(7);
    }

    @ParameterizedTest
    @EnumSource(Path.class)
    void steadyFlowTakesOneByteWithinABundle(Path path) {
        CleanLink link = new CleanLink(2);
        for (Protocol protocol : Protocol.values()) {
            Sender sender = new Sender(protocol, path, protocol.ordinal());
            link.meanSize(10, 20, () -> sender.next(32));

            int[] sizes = link.send(20, () -> sender.next(32));

            // QUIC masks five bits of its first byte, so they are random.
            int most = protocol == Protocol.QUIC ? 3 : 1;
            assertThat(Arrays.stream(sizes).skip(1).max().orElseThrow())
                    .as("%s", protocol)
                    .isLessThanOrEqualTo(most);
        }
    }

    @Test
    void pureAcknowledgementsTakeTwoBytes() {
        CleanLink link = new CleanLink(2);
        Sender sender = new Sender(Protocol.TCP, Path.IPV4, 1);
        Supplier<byte[]> acknowledgements = () -> sender.acknowledge(2896).next(0);
        link.meanSize(10, 32, acknowledgements);

        assertThat(link.meanSize(20, 32, acknowledgements)).isLessThanOrEqualTo(2);
    }

    @ParameterizedTest(name = "{0} frames a bundle")
    @ValueSource(ints = {1, 7, 40})
    void thirtyCallsTakeFourBytesARecord(int frames) {
        CleanLink link = new CleanLink(Math.max(2, LAG_FRAMES / frames));
        Supplier<byte[]> inTurn = calls(0, 30);
        link.meanSize(1000 / frames, frames, inTurn);

        assertThat(link.meanSize(3000 / frames, frames, inTurn)).isLessThanOrEqualTo(4);
    }

    @Test
    void newFlowIsCodedAgainstASimilarOne() {
        CleanLink link = new CleanLink(2);
        Supplier<byte[]> newFlows = () -> new Sender(Protocol.UDP, Path.IPV6, turn++).next(40);

        assertThat(link.meanSize(1, 1, newFlows)).isGreaterThan(20);
        link.meanSize(10, 1, newFlows);
        assertThat(link.meanSize(100, 1, newFlows)).isLessThan(10);
    }

    @ParameterizedTest(name = "{0} frames from each newcomer")
    @ValueSource(ints = {1, 2, 6})
    void floodOfNewFlowsLeavesOldOnesTheirBases(int framesEach) {
        CleanLink link = new CleanLink(2);
        Supplier<byte[]> inTurn = calls(0, 100);
        link.meanSize(2000, 1, inTurn);

        for (int flow = 0; flow < 6000; flow++) {
            Sender newcomer = new Sender(Protocol.TCP, Path.IPV4, flow).from(1000 + flow);
            link.meanSize(framesEach, 1, () -> newcomer.next(0));
        }

        assertThat(link.meanSize(100, 1, inTurn)).isLessThanOrEqualTo(5);
    }

    @Test
    void newCallsInheritTheContextsOfEndedOnes() {
        CleanLink link = new CleanLink(2);
        link.meanSize(400, 40, calls(0, 900));
        Supplier<byte[]> later = calls(1000, 600);
        link.meanSize(600, 40, later);

        assertThat(link.meanSize(30, 40, later)).isLessThanOrEqualTo(4);
    }

    @Test
    void moreCallsThanContextsDoNotEvictEachOther() {
        CleanLink link = new CleanLink(2);
        Supplier<byte[]> inTurn = calls(0, 1200);
        link.meanSize(600, 40, inTurn);

        assertThat(link.meanSize(60, 40, inTurn)).isLessThan(8);
    }

    private static double sizeAgainstBases(Supplier<byte[]> flow) {
        CleanLink link = new CleanLink(LAG_FRAMES);
        link.meanSize(5 * LAG_FRAMES, 1, flow);
        return link.meanSize(1000, 1, flow);
    }

    /** The frames of calls that take turns. */
    private Supplier<byte[]> calls(int first, int count) {
        List<Sender> calls = IntStream.range(first, first + count)
                .mapToObj(i -> new Sender(Protocol.RTP, Path.IPV4, i).from(i))
                .toList();
        return () -> calls.get(turn++ % count).next(20);
    }
}
