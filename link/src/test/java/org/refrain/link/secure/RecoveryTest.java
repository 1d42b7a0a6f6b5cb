package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.link.Moment.MILLISECOND;
import static org.refrain.common.link.Moment.SECOND;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.link.secure.ChannelStatus.State;
import org.refrain.link.secure.Internet.Datagram;
import org.refrain.link.secure.Internet.End;

class RecoveryTest {
    enum Mishap {
        NEW_MAPPING,
        LISTENER_MOVES,
        LISTENER_CRASHES,
        CALLER_CRASHES
    }

    private final Internet net = new Internet();
    private End listener = net.listen();
    private End caller = net.call("caller");

    @Test
    void anIdleCallerThatIsRecalledReturnsAtOnceAndReplaysCostItLittle() {
        net.run(5 * SECOND);
        listener = net.listen();
        ((Responder<String>) listener.channel).recall("caller", net.nowNs);
        net.run(SECOND);
        assertThat(listener.channel.hasSession()).isTrue();

        byte[] recall = net.sent(DatagramType.RECALL).get(0).bytes();
        net.log.clear();
        for (int i = 0; i < 100; i++) {
            caller.receive(recall, "stranger");
            net.run(SECOND / 10);
        }
        assertThat(net.log).hasSize(4).noneMatch(datagram -> datagram.to().equals("stranger"));
        recall[1]++;
        assertThat(caller.receive(recall, "stranger")).isEqualTo(Verdict.UNAUTHENTIC);
    }

    /** Traffic in one direction alone is the hard case, and a geostationary satellite the slow one. */
    @ParameterizedTest
    @CsvSource({
        "NEW_MAPPING, true", "NEW_MAPPING, false",
        "LISTENER_MOVES, true", "LISTENER_MOVES, false",
        "LISTENER_CRASHES, true", "LISTENER_CRASHES, false",
        "CALLER_CRASHES, true", "CALLER_CRASHES, false"
    })
    void aStreamResumesWithinFiveSeconds(Mishap mishap, boolean fromCaller) {
        net.delayNs = datagram -> 300 * MILLISECOND;
        stream(fromCaller, 3 * SECOND);

        switch (mishap) {
            case NEW_MAPPING -> caller.moveTo("elsewhere");
            case LISTENER_CRASHES -> listener = net.listen();
            case CALLER_CRASHES -> {
                net.unplug(caller);
                caller = net.call("elsewhere");
            }
            case LISTENER_MOVES -> {
                listener.moveTo("elsewhere");
                net.resolved = "elsewhere";
            }
        }
        stream(fromCaller, 4800 * MILLISECOND);

        assertThat((fromCaller ? listener : caller).deliveredNs).isGreaterThan(net.nowNs - 200 * MILLISECOND);
        assertThat(listener.status().twin()).isNull();
    }

    @Test
    void anIdleCallerComesBackAtOnceAfterTheListenersGoodbye() {
        net.run(10 * SECOND);

        listener.channel.close(net.nowNs);
        listener = net.listen();
        net.run(SECOND);

        assertThat(listener.send(1)).isTrue();
    }

    @Test
    void anIdleCallerFindsACrashedListenerWithItsNextKeepalive() {
        net.run(SECOND);

        listener = net.listen();
        net.run(Initiator.DEFAULT_KEEPALIVE_SECONDS * SECOND);

        assertThat(listener.send(1)).isTrue();
    }

    @Test
    void aNameThatResolvesLateIsCalledAsSoonAsItDoes() {
        net.resolved = null;
        net.run(100 * SECOND);
        assertThat(net.log).isEmpty();

        net.resolved = Internet.LISTENER;
        net.run(SECOND / 5);

        assertThat(listener.status().state()).isEqualTo(State.UP);
    }

    @Test
    void aRoundTripLongerThanTheTimeBetweenAttemptsStillConnectsAndStaysQuiet() {
        net.delayNs = datagram -> 2 * SECOND;
        net.run(100 * SECOND);

        assertThat(caller.status().handshakes()).isEqualTo(1);
        assertThat(listener.status().state()).isEqualTo(State.UP);
    }

    @Test
    void aSessionThatIsTakenUpLateLeavesTheNextOneOnOffer() {
        net.lost = datagram -> datagram.type() == DatagramType.PING;
        net.run(SECOND + 10 * MILLISECOND);
        assertThat(net.sent(DatagramType.INITIATION)).hasSize(2);

        net.lost = datagram -> false;
        caller.send(1);
        net.run(100 * MILLISECOND);
        caller.send(2);
        net.run(100 * MILLISECOND);

        assertThat(listener.delivered).containsExactly(1, 2);
    }

    @Test
    void bothEndsNoticeAnOutageAndTheListenerFallsSilent() {
        net.run(SECOND);
        net.lost = datagram -> true;
        net.run(80 * SECOND);

        assertThat(caller.status().state()).isEqualTo(State.LOST);
        assertThat(listener.status().state()).isEqualTo(State.LOST);
        assertThat(listener.send(1)).isFalse();

        net.lost = datagram -> false;
        net.run(5 * SECOND);
        assertThat(listener.send(1)).isTrue();
    }

    @Test
    void aStragglerFromTheOldAddressIsDeliveredButDrawsNoTrafficThere() {
        net.run(SECOND);
        net.delayNs = datagram -> (datagram.from().equals("caller") ? 100 : 10) * MILLISECOND;

        caller.send(1);
        caller.moveTo("elsewhere");
        caller.send(2);
        net.run(SECOND);

        assertThat(listener.delivered).containsExactly(2, 1);
        assertThat(listener.status().peer()).isEqualTo("elsewhere");
    }

    @Test
    void ofTwoCallersWithOneKeyTheFirstKeepsTheLinkAndTheSecondIsTold() {
        stream(true, 2 * SECOND);
        End second = net.call("second");
        stream(true, 5 * SECOND);
        listener.delivered.clear();

        stream(true, 30 * SECOND);

        assertThat(listener.delivered).hasSize(300);
        assertThat(listener.status().twin()).isEqualTo("second");
        assertThat(second.status().state()).isEqualTo(State.KEY_IN_USE);

        net.unplug(caller);
        net.run(150 * SECOND);
        assertThat(second.status().state()).isEqualTo(State.UP);
        assertThat(listener.status().twin()).isNull();
    }

    /** With IPv6's headers, and a question and answer of the link's own every two minutes. */
    @Test
    void anIdleMonthCostsUnder20MegabytesAndKeepsAMapping() {
        int hours = 6;
        byte[] probe = new byte[20];
        for (int i = 0; i < hours * 30; i++) {
            net.run(120 * SECOND - 20 * MILLISECOND);
            listener.channel.send(probe, 0, probe.length, net.nowNs);
            net.run(20 * MILLISECOND);
            caller.channel.send(probe, 0, probe.length, net.nowNs);
        }

        long bytes = net.log.stream()
                .mapToLong(datagram -> 48 + datagram.bytes().length)
                .sum();
        assertThat(bytes * 31 * 24 / hours).isLessThan(20_000_000);
        List<Datagram> outward = net.log.stream()
                .filter(datagram -> datagram.from().equals("caller"))
                .toList();
        for (int i = 1; i < outward.size(); i++) {
            assertThat(outward.get(i).sentNs() - outward.get(i - 1).sentNs()).isLessThanOrEqualTo(25 * SECOND);
        }
    }

    private void stream(boolean fromCaller, long spanNs) {
        for (long sentNs = 0; sentNs < spanNs; sentNs += 100 * MILLISECOND) {
            (fromCaller ? caller : listener).send(1);
            net.run(100 * MILLISECOND);
        }
    }
}
