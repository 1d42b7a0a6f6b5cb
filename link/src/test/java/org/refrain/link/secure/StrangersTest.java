package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.link.Moment.SECOND;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.link.secure.ChannelStatus.State;
import org.refrain.link.secure.Internet.Datagram;
import org.refrain.link.secure.Internet.End;

class StrangersTest {
    private static final String STRANGER = "stranger";

    private final Internet net = new Internet();
    private final End listener = net.listen();
    private final End caller = net.call("caller");

    @BeforeEach
    void connect() {
        net.run(SECOND);
    }

    @Test
    void anotherKeyGetsNoAnswer() {
        End stranger = net.call(STRANGER, Internet.key(2));
        net.run(3 * SECOND);

        assertThat(net.log).noneMatch(datagram -> datagram.to().equals(STRANGER));
        assertThat(listener.receive(net.last().bytes(), STRANGER)).isEqualTo(Verdict.UNKNOWN_KEY);
        assertThat(stranger.status().state()).isEqualTo(State.WAITING);
        assertThat(stranger.send(1)).isFalse();
    }

    @Test
    void nothingThatWasRecordedIsAnsweredOrDeliveredAgain() {
        caller.send(1);
        listener.send(2);
        net.run(SECOND);
        List<Datagram> recording = List.copyOf(net.log);

        for (Datagram datagram : recording) {
            assertThat(listener.receive(datagram.bytes(), STRANGER)).isNotEqualTo(Verdict.ACCEPTED);
            assertThat(caller.receive(datagram.bytes(), STRANGER)).isNotEqualTo(Verdict.ACCEPTED);
        }

        assertThat(net.log).isEqualTo(recording);
        assertThat(listener.delivered).containsExactly(1);
        assertThat(caller.delivered).containsExactly(2);
        assertThat(listener.status().peer()).isEqualTo("caller");
        assertThat(caller.status().peer()).isEqualTo(Internet.LISTENER);
    }

    @Test
    void anInitiationFromBeforeARestartIsAnsweredOnceAndLeavesTheLiveSessionAlone() {
        List<Datagram> recording = List.copyOf(net.log);
        End restarted = net.listen();
        End live = net.call("caller");
        net.run(SECOND);

        for (int round = 0; round < 3; round++) {
            recording.forEach(datagram -> restarted.receive(datagram.bytes(), STRANGER));
            net.run(SECOND);
        }
        restarted.send(1);
        net.run(SECOND);

        assertThat(net.log)
                .filteredOn(datagram -> datagram.to().equals(STRANGER))
                .singleElement()
                .satisfies(answer -> assertThat(answer.bytes())
                        .hasSizeLessThan(recording.get(0).bytes().length));
        assertThat(live.delivered).containsExactly(1);
        assertThat(restarted.status().handshakes()).isEqualTo(1);
        assertThat(restarted.status().twin()).isNull();
    }

    @Test
    void aStormOfReplaysDoesNotKeepTheCallerOut() {
        byte[] recorded = net.log.get(0).bytes();
        End restarted = net.call("caller");

        for (int i = 0; i < 100; i++) {
            listener.receive(recorded, STRANGER);
            net.run(SECOND / 1000);
        }

        assertThat(restarted.status().state()).isEqualTo(State.UP);
    }

    @Test
    void noAlteredOrCutDatagramCountsOrSpoilsTheTrueOne() {
        net.lost = datagram -> true;
        End newCaller = net.call("caller");
        net.run(0);

        passOnlyWhenWhole(listener, DatagramType.INITIATION);
        passOnlyWhenWhole(newCaller, DatagramType.RESPONSE);
        passOnlyWhenWhole(listener, DatagramType.PING);
        passOnlyWhenWhole(newCaller, DatagramType.PONG);
        newCaller.send(7);
        passOnlyWhenWhole(listener, DatagramType.DATA);
        newCaller.channel.close(net.nowNs);
        passOnlyWhenWhole(listener, DatagramType.CLOSE);

        assertThat(listener.delivered).containsExactly(7);
        assertThat(listener.status().state()).isEqualTo(State.LOST);
    }

    private void passOnlyWhenWhole(End receiver, DatagramType type) {
        Datagram whole = net.last();
        assertThat(whole.type()).isEqualTo(type);
        byte[] bytes = whole.bytes();
        for (int bit = 0; bit < bytes.length * Byte.SIZE; bit++) {
            byte[] altered = bytes.clone();
            altered[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
            assertThat(receiver.receive(altered, STRANGER)).isNotEqualTo(Verdict.ACCEPTED);
        }
        for (int length = 0; length < 2 * bytes.length; length++) {
            if (length != bytes.length) {
                assertThat(receiver.receive(Arrays.copyOf(bytes, length), STRANGER))
                        .isNotEqualTo(Verdict.ACCEPTED);
            }
        }
        assertThat(net.last()).isSameAs(whole);
        assertThat(receiver.receive(bytes, whole.from())).isEqualTo(Verdict.ACCEPTED);
    }
}
