package org.refrain.appliance.hub;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.IpAddress;

class InboxTest {
    private static final Endpoint FROM = new Endpoint(new IpAddress(0, 1), 4655, 0, new IpAddress(0, 2));

    private final Inbox inbox = new Inbox(Budget.INBOX_BYTES);

    @Test
    void onlyASpokeWithASeatHasRoomForABurst() {
        assertThat(keptOfBurst()).isEqualTo(16);

        inbox.setSeated(true);
        assertThat(keptOfBurst()).isEqualTo(500);

        inbox.setSeated(false);
        assertThat(keptOfBurst()).isEqualTo(16);
        assertThat(inbox.takeDrops()).isEqualTo(2 * (500 - 16));
    }

    private int keptOfBurst() {
        for (int i = 0; i < 500; i++) {
            inbox.add(new byte[23], 23, FROM);
        }
        int kept = 0;
        while (inbox.pass((datagram, length, from) -> {})) {
            kept++;
        }
        return kept;
    }
}
