package org.refrain.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.refrain.common.stats.PeerState;

/**
 * A hub and its sites, each one machine. The hub's bridge has the address of a line's server.
 *
 * <pre>
 * br0 --- [rf-NAME] hub [wanN] --- [wan] site [rf0]
 * </pre>
 */
public final class Fleet {
    public static final String BRIDGE = "br0";

    /** One machine with a WAN to the hub. Its number gives it its addresses. */
    public record Site(Line line, int number) {
        public String name() {
            return line.b().role();
        }

        /** The hub's port towards it. */
        public String hubPort() {
            return "wan" + number;
        }

        /** The hub's address on its WAN. */
        public String hubAddress() {
            return "198.51.100." + (4 * number + 1);
        }

        public String wanAddress() {
            return "198.51.100." + (4 * number + 2);
        }

        /** In the network of the hub's bridge. */
        public String address() {
            return "192.0.2." + (10 + number);
        }

        /** Starts its tunnel, without waiting for it. */
        public Daemon start(Path key, String... options) {
            return Daemon.start(line.b(), command(key, options));
        }

        /** The line on which it is the server. */
        public Line turnedRound() {
            return new Line(line.client(), line.b(), line.a(), line.server());
        }

        public List<String> command(Path key, String... options) {
            String words = Tunnel.peer(hubAddress()) + " --tap " + Tunnel.TAP + " --address " + address() + "/24";
            return Tunnel.command(key, words, options);
        }
    }

    private final Host hub;
    private int sites;

    public Fleet(Lab lab) {
        hub = lab.host("hub");
        hub.ip("link add name " + BRIDGE + " up type bridge");
        hub.ip("address add " + Line.SERVER + "/24 dev " + BRIDGE);
    }

    public Host hub() {
        return hub;
    }

    public Path keys() {
        return hub.lab().directory().resolve("keys");
    }

    public Path keyOf(String name) {
        return keys().resolve(name + ".key");
    }

    /** Gives the hub the key of this number, and returns the site's copy. */
    public Path admit(String name, int keyNumber) {
        Path key = Tunnel.keyFile(hub.lab(), keyNumber);
        try {
            Files.createDirectories(keys());
            Files.copy(key, keyOf(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return key;
    }

    public void revoke(String name) {
        try {
            Files.delete(keyOf(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<String> withJavaOptions(String options, List<String> command) {
        return Stream.concat(Stream.of("env", "REFRAIN_JAVA_OPTS=" + options), command.stream())
                .toList();
    }

    /** Starts it without waiting for it. */
    public Daemon startHub(String... options) {
        return Daemon.start(hub, hubCommand(options));
    }

    public List<String> hubCommand(String... options) {
        List<String> arguments = new ArrayList<>(
                List.of("hub", "--listen", "" + Tunnel.PORT, "--keys", keys().toString(), "--bridge", BRIDGE));
        arguments.addAll(List.of(options));
        return Checkout.build().command(arguments);
    }

    /** A new machine, which has no WAN yet. */
    public Site machine(String name) {
        Host site = hub.lab().host(name);
        return new Site(new Line(hub, hub, site, site), sites++);
    }

    /** A new machine with a cable to the hub. */
    public Site cabled(String name) {
        Site site = machine(name);
        hub.lab().cable(hub, site.hubPort(), site.line.b(), "wan");
        address(site);
        return site;
    }

    /** Gives a machine its WAN. */
    public EmulatedLink emulate(Site site) {
        EmulatedLink link = new EmulatedLink(site.line);
        hub.shell("ip link set wan down; ip link set wan name " + site.hubPort() + " up");
        address(site);
        return link;
    }

    /** Whether the hub says that it has this spoke, and that it is up. */
    public static boolean isUp(Daemon hub, String spoke) {
        return hub.outboundTo(spoke).filter(way -> way.state() == PeerState.UP).isPresent();
    }

    public static long spokesUp(Daemon hub) {
        return hub.status().getAsJsonArray("peers").asList().stream()
                .map(peer -> new Direction(peer.getAsJsonObject().getAsJsonObject("outbound")))
                .filter(way -> way.state() == PeerState.UP)
                .count();
    }

    private void address(Site site) {
        hub.ip("address add " + site.hubAddress() + "/30 dev " + site.hubPort());
        site.line.b().ip("address add " + site.wanAddress() + "/30 dev wan");
    }
}
