package org.refrain.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

class FirstContactTest {
    private static final ConfigFolder FILES = new ConfigFolder(Path.of("/etc/refrain"), "ship");

    @Test
    void handshakeIsWaitedFor() {
        Iterator<PeerStatus> answers = Stream.of(PeerState.SEARCHING, PeerState.CONNECTING, PeerState.UP)
                .map(FirstContactTest::peer)
                .iterator();

        assertThat(FirstContact.await(answers::next, Duration.ofMinutes(1), FILES))
                .isEqualTo("The link is up.");
    }

    @Test
    void peerThatIsNotRunningYetIsNoMistake() {
        assertThat(FirstContact.await(() -> peer(PeerState.SEARCHING), Duration.ofMillis(1), FILES))
                .startsWith("The link is not up yet. Nothing heard");
    }

    @Test
    void endsThatDisagreeAreAMistake() {
        assertThatThrownBy(() ->
                        FirstContact.await(() -> peer(PeerState.DICTIONARY_MISMATCH), Duration.ofMinutes(1), FILES))
                .hasMessageContainingAll("differ in size", "the detail", "edit /etc/refrain/ship.conf", "refrain@ship");
    }

    @Test
    void keysThatDifferAreMendedInTheKeyFile() {
        assertThatThrownBy(() -> FirstContact.await(() -> peer(PeerState.KEY_MISMATCH), Duration.ofMinutes(1), FILES))
                .hasMessageContaining("put the other end's key in /etc/refrain/ship.key");
    }

    private static PeerStatus peer(PeerState state) {
        DirectionStatus direction = new DirectionStatus(state, "the detail", new Counters());
        return PeerStatus.only(direction, direction);
    }
}
