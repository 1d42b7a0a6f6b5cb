package org.refrain.lab;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.refrain.common.stats.PeerState;

/** A real Refrain process on a box, named after the box. */
public final class Daemon {
    private final Host box;
    private final List<String> command;
    private Program program;

    private Daemon(Host box, List<String> command) {
        this.box = box;
        this.command = command;
        program = box.start(command);
    }

    /** Starts it between the ports lan and wan, without waiting for it. */
    public static Daemon start(Host box, String role, String... options) {
        return start(box, Checkout.build(), role, options);
    }

    public static Daemon start(Host box, Build build, String role, String... options) {
        List<String> arguments = new ArrayList<>(List.of(role, "--lan", "lan", "--wan", "wan"));
        arguments.addAll(List.of(options));
        return start(box, build.command(arguments));
    }

    public static Daemon start(Host box, Path javaHome, List<String> arguments) {
        return start(box, Checkout.refrain(javaHome, arguments));
    }

    /** Starts any command that ends in a daemon's arguments. */
    public static Daemon start(Host box, List<String> invocation) {
        List<String> command = new ArrayList<>(invocation);
        command.addAll(
                List.of("--name", box.role(), "--run-dir", runDirectory(box).toString()));
        return new Daemon(box, command);
    }

    public Program program() {
        return program;
    }

    /** Starts the same command again, once the last process has ended. */
    public void startAgain() {
        program.awaitExit();
        program = box.start(command);
    }

    /** From LAN to WAN. */
    public Direction outbound() {
        return new Direction(status().getAsJsonObject("outbound"));
    }

    /** From WAN to LAN. */
    public Direction inbound() {
        return new Direction(status().getAsJsonObject("inbound"));
    }

    /** A hub's spoke as {@code stats --json} has it, or empty if it has none of that name. */
    public Optional<JsonObject> spoke(String name) {
        return status().getAsJsonArray("peers").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(peer -> peer.get("name").getAsString().equals(name))
                .findFirst();
    }

    /** From a hub towards its spoke. */
    public Optional<Direction> outboundTo(String spoke) {
        return spoke(spoke).map(peer -> new Direction(peer.getAsJsonObject("outbound")));
    }

    public void awaitOutbound(PeerState state) {
        Await.until(() -> outbound().state() == state, () -> "outbound to be " + state + " in " + this);
    }

    public void awaitInbound(PeerState state) {
        Await.until(() -> inbound().state() == state, () -> "inbound to be " + state + " in " + this);
    }

    /** Runs {@code refrain stats} as an operator would, and returns what it prints. */
    public String stats(String... options) {
        return stats(Checkout.build(), options);
    }

    public String stats(Build build, String... options) {
        List<String> arguments = new ArrayList<>(List.of(
                "stats", "--name", box.role(), "--run-dir", runDirectory(box).toString()));
        arguments.addAll(List.of(options));
        return box.lab().start(build.command(arguments)).awaitSuccess();
    }

    @Override
    public String toString() {
        return program + ask().map(JsonObject::toString).orElse("");
    }

    /** Waits for a daemon that is still starting. */
    public JsonObject status() {
        return Await.value(
                () -> {
                    if (!program.isAlive()) {
                        throw new IllegalStateException("ended: " + program);
                    }
                    return ask();
                },
                () -> "an answer from " + program);
    }

    /** Reads the control socket directly, because starting a JVM for each look would disturb what is looked at. */
    private Optional<JsonObject> ask() {
        Path socket = runDirectory(box).resolve(box.role()).resolve("control.sock");
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
            channel.write(StandardCharsets.UTF_8.encode("stats\n"));
            String reply = new String(Channels.newInputStream(channel).readAllBytes(), StandardCharsets.UTF_8);
            // On a busy machine, a loop that is still loading its code is slow to answer.
            return reply.isBlank() || (reply.startsWith("error") && reply.contains("loop does not answer"))
                    ? Optional.empty()
                    : Optional.of(JsonParser.parseString(reply).getAsJsonObject());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Path runDirectory(Host box) {
        return box.lab().directory().resolve("run");
    }
}
