package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Daemon;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;

/** One compressor with a key meets far ends that are right, wrong or absent. Traffic must cross every time. */
@NeedsLab
class PeeringIT {
    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static String key;
    private static Daemon compressor;

    private final List<Daemon> peers = new ArrayList<>();

    @BeforeAll
    static void startCompressor() {
        line = Line.direct(LAB);
        key = newKey("key");
        compressor = Daemon.start(line.a(), "compressor", "--key-file", key);
    }

    @AfterEach
    void stopPeers() {
        peers.forEach(peer -> peer.program().terminate());
    }

    @Test
    void equalKeysSave() {
        new Pair(compressor, startPeer("decompressor", "--key-file", key)).awaitUp();
        Savings.assertRepeatShrinks(line);
    }

    @Test
    void differentKeysPassThrough() {
        assertBothName(PeerState.KEY_MISMATCH, startPeer("decompressor", "--key-file", newKey("other")));
    }

    @Test
    void missingKeyPassesThrough() {
        assertBothName(PeerState.KEY_MISMATCH, startPeer("decompressor"));
    }

    @Test
    void differentDictionarySizesPassThrough() {
        assertBothName(
                PeerState.DICTIONARY_MISMATCH, startPeer("decompressor", "--key-file", key, "--dictionary", "64M"));
    }

    @Test
    void differentEtherTypesPassThrough() {
        assertBothName(
                PeerState.ETHERTYPE_MISMATCH, startPeer("decompressor", "--key-file", key, "--ethertype", "0x88B6"));
    }

    @Test
    void swappedPortsAreNamed() {
        Daemon swapped = Daemon.start(
                line.b(),
                Checkout.JAVA_HOME,
                List.of("decompressor", "--lan", "wan", "--wan", "lan", "--key-file", key));
        peers.add(swapped);
        swapped.awaitInbound(PeerState.PORTS_SWAPPED);
        assertThat(swapped.stats()).contains("may be swapped");
        Savings.assertRepeatCrossesWhole(line);
    }

    @Test
    void plainBridgeAtTheFarEndGetsPlainFrames() {
        line.b().bridge("lan", "wan");
        try {
            Await.until(() -> compressor.outbound().state() != PeerState.UP, compressor::toString);
            Savings.assertRepeatCrossesWhole(line);
        } finally {
            line.b().ip("link delete plain");
        }
    }

    private Daemon startPeer(String role, String... options) {
        Daemon peer = Daemon.start(line.b(), role, options);
        peers.add(peer);
        return peer;
    }

    private static void assertBothName(PeerState cause, Daemon peer) {
        peer.awaitInbound(cause);
        compressor.awaitOutbound(cause);
        Savings.assertRepeatCrossesWhole(line);
    }

    private static String newKey(String name) {
        String file = LAB.directory().resolve(name).toString();
        LAB.start(Checkout.refrain(List.of("keygen", file))).awaitSuccess();
        return file;
    }
}
