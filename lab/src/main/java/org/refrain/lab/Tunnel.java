package org.refrain.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.refrain.common.PrivateFile;
import org.refrain.common.stats.PeerState;

/** The two daemons of a tunnel. Box a listens, and box b calls. */
public record Tunnel(Daemon listener, Daemon caller) {
    public static final int PORT = 4655;
    public static final String TAP = "rf0";

    /** A line whose hosts are the boxes themselves, with no WAN between them yet. */
    public static Line twoMachines(Lab lab) {
        Host a = lab.host("a");
        Host b = lab.host("b");
        return new Line(a, a, b, b);
    }

    /** Returns once it is up. Each box gets a TAP device with the addresses of its line's host. */
    public static Tunnel overTaps(Line line, String listenerHost, String... options) {
        Path key = keyFile(line.a().lab(), 1);
        return new Tunnel(
                        start(line.a(), key, "--listen " + PORT + tap(Line.SERVER, Line.SERVER_V6), options),
                        start(line.b(), key, peer(listenerHost) + tap(Line.CLIENT, Line.CLIENT_V6), options))
                .awaitUp();
    }

    /** Starts one end without waiting for it. {@code words} is split at its spaces. */
    public static Daemon start(Host box, Path key, String words, String... options) {
        return Daemon.start(box, command(key, words, options));
    }

    public static List<String> command(Path key, String words, String... options) {
        List<String> arguments = new ArrayList<>(List.of("tunnel", "--key-file", key.toString()));
        arguments.addAll(List.of(words.split(" ")));
        arguments.addAll(List.of(options));
        return Checkout.build().command(arguments);
    }

    public static String peer(String host) {
        return "--peer " + (host.contains(":") ? "[" + host + "]" : host) + ":" + PORT;
    }

    public static String tap(String address, String addressV6) {
        return " --tap " + TAP + " --address " + address + "/24," + addressV6 + "/64";
    }

    /** The same key for the same number. */
    public static Path keyFile(Lab lab, int number) {
        Path file = lab.directory().resolve(number + ".key");
        try {
            if (!Files.exists(file)) {
                PrivateFile.create(file);
            }
            return Files.writeString(file, "refrain-key-1:%064x%n".formatted(number));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Tunnel awaitUp() {
        listener.awaitOutbound(PeerState.UP);
        caller.awaitOutbound(PeerState.UP);
        return this;
    }
}
