package org.refrain.cli.offload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.cli.NeedsLab;
import org.refrain.cli.offload.Packets.Ip;
import org.refrain.cli.offload.Train.Transport;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Frames;
import org.refrain.lab.Guest;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** A virtual machine in the server's place, whose offloaded frames cross two real daemons. */
@NeedsLab
class GuestIT {
    @AutoClose
    private static final Lab LAB = new Lab();

    @AutoClose
    private static Guest guest;

    @AutoClose
    private static RawPort client;

    private static Daemon compressor;

    @BeforeAll
    static void startDaemons() {
        Line line = Line.direct(LAB);
        line.a().ip("link delete lan");
        guest = new Guest(line.a(), "lan");
        compressor = Pair.oneWay(line).a();
        client = new RawPort(line.client(), "eth");
    }

    @ParameterizedTest
    @EnumSource
    void mergedFramesArriveCutWhetherTheirPayloadsAreNewOrRepeated(Wrapping wrapping) {
        byte[] payload = Payloads.random(wrapping.ordinal(), 20_000);
        for (Ip ip : Ip.values()) {
            for (Transport transport : Transport.values()) {
                Train train = new Train(wrapping, ip, transport, 1200);
                train.send(guest, payload);
                List<byte[]> expected = train.onTheWire(payload);
                assertThat(client.receive(expected.size())).containsExactlyElementsOf(expected);
            }
        }
    }

    @Test
    void statsCountsWhatCannotBeForwardedAndNamesTheCures() {
        guest.send(Frames.udp(new byte[5000]), new Guest.Work(34, 6, Guest.UDP_TO_FRAGMENT, 1480));
        guest.send(Frames.ethernet(0x88B6, Payloads.random(1, 65_000)), Guest.Work.NONE);

        Await.until(() -> compressor.outbound().get(Counter.DROP_TOO_LONG) == 1, compressor::toString);
        assertThat(compressor.outbound().get(Counter.DROP_OFFLOAD)).isEqualTo(1);
        assertThat(compressor.stats()).contains("offloads that cannot be finished", "ethtool -K", "wan mtu 65000");
    }
}
