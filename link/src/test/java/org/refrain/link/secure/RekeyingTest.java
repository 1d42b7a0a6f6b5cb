package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.link.Moment.MILLISECOND;
import static org.refrain.common.link.Moment.SECOND;

import java.lang.reflect.Field;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.link.secure.Internet.End;

class RekeyingTest {
    private static final int LOAD = 4000;

    private final Internet net = new Internet();
    private final End listener = net.listen();
    private final End caller = net.call("caller");

    @BeforeEach
    void connect() {
        net.run(SECOND);
    }

    @ParameterizedTest
    @EnumSource(names = {"INITIATION", "RESPONSE", "PING", "PONG"})
    void hourlyRekeyingUnderLoadLosesNothingEvenIfOneOfItsDatagramsIsLost(DatagramType victim) {
        net.run(Initiator.REKEY_NS - 2 * SECOND);
        int before = net.sent(victim).size();
        net.lost = datagram -> datagram.type() == victim && net.sent(victim).size() == before + 1;

        assertLoadCrossesARekeying();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBusyDirectionIsRekeyedLongBeforeItsCounterEnds(boolean fromCaller) throws Exception {
        skipTo(fromCaller ? caller : listener, Initiator.REKEY_DATAGRAMS - LOAD / 2);

        assertLoadCrossesARekeying();
    }

    @Test
    void aSessionThatCannotBeRenewedStopsRatherThanRepeatANonce() throws Exception {
        skipTo(caller, Session.MAX_DATAGRAMS - 1);

        assertThat(caller.send(1)).isTrue();
        assertThat(caller.send(2)).isFalse();
        net.run(SECOND);
        assertThat(caller.send(3)).isTrue();
        net.run(SECOND);

        assertThat(listener.delivered).containsExactly(1, 3);
    }

    @Test
    void oldKeysAreForgotten() {
        net.lost = datagram -> datagram.type() == DatagramType.DATA;
        caller.send(1);
        byte[] delayed = net.last().bytes();

        net.run(Initiator.REKEY_NS + SecureChannel.OVERLAP_NS);

        assertThat(listener.receive(delayed, "caller")).isEqualTo(Verdict.STALE);
    }

    private void assertLoadCrossesARekeying() {
        Random jitter = new Random(1);
        net.delayNs = datagram -> (20 + jitter.nextInt(50)) * MILLISECOND;
        for (int i = 0; i < LOAD; i++) {
            caller.send(i);
            listener.send(i);
            net.run(MILLISECOND);
        }
        net.run(SECOND);

        for (End end : new End[] {caller, listener}) {
            assertThat(end.status().handshakes()).isEqualTo(2);
            assertThat(end.delivered.stream()
                            .mapToInt(number -> number)
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, LOAD).toArray());
        }
    }

    /** Sealing millions of datagrams would take too long. */
    private static void skipTo(End end, int counter) throws Exception {
        Field sent = Session.class.getDeclaredField("sent");
        sent.setAccessible(true);
        sent.setInt(end.channel.current(), counter);
    }
}
