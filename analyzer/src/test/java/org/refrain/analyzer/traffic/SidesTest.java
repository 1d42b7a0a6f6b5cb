package org.refrain.analyzer.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.analyzer.TestTraffic;
import org.refrain.analyzer.capture.Packet;
import org.refrain.common.Failure;
import org.refrain.common.frame.Frame;

class SidesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                // Two routers: the one with private hosts behind it is local, even where they are the servers.
                "1 10.0.0.1 80 > 2 8.8.8.8 50000, 2 9.9.9.9 50000 > 1 10.0.0.2 80 | 02:00:00:00:00:01 (10.0.0.1) | OI",
                // Two private sites: the clients are local.
                "1 10.1.0.1 80 > 2 10.2.0.1 50000, 2 10.2.0.2 50000 > 1 10.1.0.1 80 | 02:00:00:00:00:02 (10.2.0.1) | IO",
                // Hosts on a LAN, and their gateway.
                "1 10.0.0.1 50000 > 9 8.8.8.8 53, 9 8.8.8.8 53 > 2 10.0.0.2 50000 | everything but 02:00:00:00:00:09 (8.8.8.8) | OI",
                // No MAC addresses to go by.
                "0 10.0.0.1 50000 > 0 8.8.8.8 53, 0 9.9.9.9 53 > 0 10.0.0.2 50000 | the private addresses | OI",
                "0 10.0.0.9 80 > 0 10.0.0.1 50000, 0 10.0.0.2 50000 > 0 10.0.0.9 80 | everything but 10.0.0.9 | IO",
                // Loopback, where a client's port may be below the server's.
                "0 127.0.0.1 8080 > 0 127.0.0.1 2000, 0 127.0.0.1 2000 > 0 127.0.0.1 8080 | the client of each connection | IO"
            })
    void theLocalSideIsGuessed(String conversation, String local, String directions) {
        List<Crossing> sample = Stream.of(conversation.split(", "))
                .map(ends -> crossing(ends, Packet.Heading.UNKNOWN))
                .toList();
        Sides sides = SideGuess.from(sample);

        assertThat(sides.local()).isEqualTo(local);
        assertThat(directions(sides, sample)).isEqualTo(directions);
    }

    @Test
    void aCookedCaptureSaysItselfWhatWasSent() {
        List<Crossing> sample = List.of(
                crossing("0 8.8.8.8 53 > 0 10.0.0.1 50000", Packet.Heading.SENT),
                crossing("0 10.0.0.1 50000 > 0 8.8.8.8 53", Packet.Heading.RECEIVED));

        assertThat(directions(SideGuess.from(sample), sample)).isEqualTo("OI");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10.1.0.0/16",
                "10.1.2.3/16",
                "10.1.0.1",
                "02:00:00:00:00:01",
                "02-00-00-00-00-01",
                "0200.0000.0001"
            })
    void theUsersWordDecides(String local) {
        List<Crossing> sample = List.of(
                crossing("1 10.1.0.1 80 > 2 10.2.0.1 50000", Packet.Heading.UNKNOWN),
                crossing("2 10.2.0.1 50000 > 1 10.1.0.1 80", Packet.Heading.UNKNOWN));

        assertThat(directions(Sides.given(List.of(Network.parse(local))), sample))
                .isEqualTo("OI");
    }

    @Test
    void ipv6PrefixesMayEndInEitherHalf() {
        Address host = Network.parse("2001:db8:0:0:8000:0:0:1").base();

        assertThat(host).hasToString("2001:db8::8000:0:0:1");
        assertThat(Network.parse("2001:db8::/32").contains(host)).isTrue();
        assertThat(Network.parse("2001:db8::/65").contains(host)).isFalse();
        assertThat(Network.parse("0.0.0.0/0").contains(host)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "10.0.0", "10.0.0.256", "10.0.0.0/33", "1:2:3", "02:00:00:00:00"})
    void whatIsNoAddressIsRefused(String text) {
        assertThatThrownBy(() -> Network.parse(text))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("10.1.0.0/16");
    }

    private static String directions(Sides sides, List<Crossing> sample) {
        return sample.stream()
                .map(crossing -> sides.directionOf(crossing.flow()).name().substring(0, 1))
                .collect(Collectors.joining());
    }

    private static Crossing crossing(String ends, Packet.Heading heading) {
        Frame frame = Frame.copyOf(TestTraffic.frame(ends.split(" > ")[0], ends.split(" > ")[1], new byte[0]));
        return new Crossing(frame, 0, Flow.of(frame, heading), frame.length(), 0, false);
    }
}
