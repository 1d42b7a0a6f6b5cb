package org.refrain.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.refrain.appliance.status.Health;

class FirstContactTest {
    private static final Health CONNECTING = new Health(Health.Level.DOWN, "The handshake is under way.");

    @Test
    void handshakeIsWaitedFor() {
        Health up = new Health(Health.Level.WELL, "The link is up.");
        Iterator<Health> answers = List.of(CONNECTING, CONNECTING, up).iterator();

        assertThat(FirstContact.await(answers::next, Duration.ofMinutes(1))).isEqualTo(up);
    }

    @Test
    void linkThatStaysDownIsGivenUpOn() {
        assertThat(FirstContact.await(() -> CONNECTING, Duration.ofMillis(1))).isEqualTo(CONNECTING);
    }
}
