package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.refrain.common.link.Moment.SECOND;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.refrain.common.settings.SharedKey;
import org.refrain.link.secure.Internet.End;

class KeyringTest {
    private final Internet net = new Internet();
    private final Keyring<Integer> slots = new Keyring<>(net.random);

    @Test
    void everyDatagramOfASpokeFindsItAmongThousandsUntilItsKeyIsRemoved() {
        for (int i = 0; i < 3000; i++) {
            slots.add(Internet.key(i), slot -> slot);
        }
        SharedKey key = Internet.key(1234);
        int slot = slots.holderOf(key);
        End listener = net.listen();
        listener.channel = new Responder<>(key, slot, net.random, listener);
        End spoke = net.call("spoke", key);
        net.run(SECOND);
        spoke.send(1);
        List<byte[]> datagrams = net.log.stream()
                .filter(datagram -> datagram.from().equals("spoke"))
                .map(Internet.Datagram::bytes)
                .toList();

        assertThat(datagrams).map(bytes -> slots.find(bytes, bytes.length)).containsExactly(slot, slot, slot);

        slots.remove(key);
        assertThat(datagrams).map(bytes -> slots.find(bytes, bytes.length)).containsOnlyNulls();
        assertThat(datagrams)
                .map(bytes -> Keyring.verdictOnStranger(bytes, bytes.length))
                .containsExactly(Verdict.UNKNOWN_KEY, Verdict.STALE, Verdict.STALE);
    }

    @Test
    void aKeyIsHeldOnce() {
        slots.add(Internet.KEY, slot -> slot);

        assertThatIllegalStateException().isThrownBy(() -> slots.add(Internet.key(1), slot -> slot));
    }
}
