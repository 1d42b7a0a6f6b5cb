package org.refrain.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Owns namespaces, processes and a scratch folder, and removes them all on close, or when the JVM is interrupted. */
public final class Lab implements AutoCloseable {
    /** The first three bytes of every port's address, which tell the lab's own chatter from replayed frames. */
    public static final String MAC_PREFIX = "02:4c:42";

    private static final int FIRST_INDEX = 1000;
    private static final AtomicInteger LABS = new AtomicInteger();

    private final String name = "refrain-" + ProcessHandle.current().pid() + "-" + LABS.incrementAndGet();
    private final Path directory;
    private final List<Host> hosts = new ArrayList<>();
    private final List<Program> programs = new ArrayList<>();
    private final List<Runnable> cleanups = new ArrayList<>();
    private final Thread onInterrupt = new Thread(this::dismantle);
    private int ports;

    public Lab() {
        try {
            directory = Files.createTempDirectory("refrain-lab");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    /** Whether this process may make namespaces. */
    public static boolean isAvailable() {
        try (Lab lab = new Lab()) {
            lab.host("probe");
            return true;
        } catch (IllegalStateException | UncheckedIOException e) {
            return false;
        }
    }

    public Path directory() {
        return directory;
    }

    /** A new namespace with only its loopback interface. */
    public synchronized Host host(String role) {
        Host host = new Host(this, role, name + "-" + role);
        start(List.of("ip", "netns", "add", host.namespace())).awaitSuccess();
        hosts.add(host);
        host.ip("link set lo up");
        return host;
    }

    /** Joins two hosts with a veth pair, whose offloads stay as Linux leaves them. */
    public void cable(Host one, String onePort, Host other, String otherPort) {
        one.ip("link add name %s %s up type veth peer name %s %s netns %s"
                .formatted(onePort, nextIdentity(), otherPort, nextIdentity(), other.namespace()));
        other.ip("link set dev " + otherPort + " up");
    }

    /** Starts a program outside the namespaces. */
    public synchronized Program start(List<String> command) {
        Program program = new Program(command, directory.resolve(programs.size() + ".log"));
        programs.add(program);
        return program;
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
        dismantle();
    }

    public synchronized void onClose(Runnable cleanup) {
        cleanups.add(cleanup);
    }

    /** If both ends of a cable have the same index, the kernel reports changes of its link up to a second late. */
    private synchronized String nextIdentity() {
        return "address " + nextAddress() + " index " + (FIRST_INDEX + ports);
    }

    synchronized String nextAddress() {
        ports++;
        return "%s:00:%02x:%02x".formatted(MAC_PREFIX, ports >> 8, ports & 0xff);
    }

    private synchronized void dismantle() {
        cleanups.forEach(Runnable::run);
        programs.stream().filter(Program::isAlive).forEach(Program::kill);
        for (Host host : hosts) {
            start(List.of("ip", "netns", "delete", host.namespace())).awaitExit();
        }
        start(List.of("rm", "-rf", directory.toString())).awaitExit();
    }
}
