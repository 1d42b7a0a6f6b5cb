package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** WANs that are more than a cable, as in docs/routed.md. */
@NeedsLab
class RoutedIT {
    private static final String ADDRESS_A = "198.51.100.2";
    private static final String ADDRESS_B = "203.0.113.2";

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.sites(lab);

    @Test
    void documentedVxlanRecipeCarriesFullSizeFramesAcrossARouter() throws IOException {
        String recipe =
                Files.readString(Checkout.root().resolve("docs/routed.md")).split("```(sh)?", -1)[1];
        Host router = lab.host("router");
        router.run("sysctl -qw net.ipv4.ip_forward=1");
        connect(line.a(), ADDRESS_A, router);
        connect(line.b(), ADDRESS_B, router);
        line.a().shell("LOCAL=%s REMOTE=%s%s".formatted(ADDRESS_A, ADDRESS_B, recipe));
        line.b().shell("LOCAL=%s REMOTE=%s%s".formatted(ADDRESS_B, ADDRESS_A, recipe));
        Pair.bothWays(line);

        byte[] fullSize = Frames.udp(Payloads.random(1, 1472));
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            server.send(fullSize);
            assertThat(client.receive(1)).containsExactly(fullSize);
        }
        Savings.assertRepeatShrinks(line);
    }

    @Test
    void carrierThatPassesOnlyOneVlanStillSaves() {
        byte[] frame = Frames.udp(Payloads.random(2, 1200), Frames.CUSTOMER_TAG | 42);
        EmulatedLink link = new EmulatedLink(line);
        Fault carrier = Fault.losing(
                each -> ByteBuffer.wrap(each).getInt(Frames.ETHER_TYPE_OFFSET) != (Frames.CUSTOMER_TAG | 42));
        link.forward().setFault(carrier);
        link.reverse().setFault(carrier);
        Daemon compressor = Daemon.start(line.a(), "compressor");
        Daemon decompressor = Daemon.start(line.b(), "decompressor");
        compressor.awaitOutbound(PeerState.SEARCHING);
        decompressor.awaitInbound(PeerState.SEARCHING);
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            Await.until(
                    () -> {
                        server.send(frame);
                        assertThat(client.receive(1)).containsExactly(frame);
                        return compressor.outbound().get(Counter.HITS) > 10;
                    },
                    compressor::toString);
        }
    }

    @Test
    void thirdBoxIsNoticedAndCorruptsNothing() {
        Host carrier = line.cableThroughCarrier();
        Host third = lab.host("c");
        lab.cable(third, "wan", carrier, "c");
        lab.cable(third, "lan", lab.host("bystander"), "eth");
        carrier.bridge("a", "b", "c");
        Pair pair = Pair.bothWays(line);
        byte[] text = Pages.text(3, 2_000_000);
        Download.wanCost(line, text);

        Daemon.start(third, "bridge");
        pair.a().awaitOutbound(PeerState.THIRD_BOX);
        Download.wanCost(line, text);
        assertThat(pair.b().inbound().get(Counter.CHECK_FAILURES)).isZero();
    }

    @Test
    void wanThatReflectsFramesIsReportedAsALoop() {
        EmulatedLink link = new EmulatedLink(line);
        link.forward().setFault(Fault.watching(link::deliverToA));
        Daemon daemon = Daemon.start(line.a(), "compressor");
        daemon.awaitOutbound(PeerState.LOOP);
        assertThat(daemon.stats()).contains("hears its own frames");
    }

    /** Gives the box a 1500-byte link to the router, whose address on it ends in 1. */
    private void connect(Host box, String address, Host router) {
        String gateway = address.replaceFirst("\\d+$", "1");
        lab.cable(box, "uplink", router, box.role());
        router.ip("address add " + gateway + "/24 dev " + box.role());
        // The tunnel's port would otherwise send neighbour discovery of its own to the far LAN.
        box.run("sysctl -qw net.ipv6.conf.default.disable_ipv6=1");
        box.offloadsOff("uplink");
        box.ip("address add " + address + "/24 dev uplink");
        box.ip("route add default via " + gateway);
    }
}
