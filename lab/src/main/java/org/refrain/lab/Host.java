package org.refrain.lab;

import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One network namespace. */
public final class Host {
    private final Lab lab;
    private final String role;
    private final String namespace;

    Host(Lab lab, String role, String namespace) {
        this.lab = lab;
        this.role = role;
        this.namespace = namespace;
    }

    public Lab lab() {
        return lab;
    }

    /** The short name, unique in its lab. */
    public String role() {
        return role;
    }

    /** The name under /run/netns. */
    public String namespace() {
        return namespace;
    }

    public Program start(List<String> command) {
        return lab.start(Stream.concat(Stream.of("ip", "netns", "exec", namespace), command.stream())
                .toList());
    }

    /** Runs a command, split at its spaces, and returns its output. It must succeed. */
    public String run(String command) {
        return start(List.of(command.split(" +"))).awaitSuccess();
    }

    /** Runs shell commands, and returns their output. Each must succeed. */
    public String shell(String script) {
        return start(List.of("sh", "-ec", script)).awaitSuccess();
    }

    public String ip(String arguments) {
        return lab.start(List.of(("ip -n " + namespace + " " + arguments).split(" +")))
                .awaitSuccess();
    }

    /** Joins ports with a kernel bridge, which is named plain. */
    public void bridge(String... ports) {
        // Where br_netfilter is loaded, it would inspect and reassemble the frames.
        run("sysctl -qew net.bridge.bridge-nf-call-iptables=0 net.bridge.bridge-nf-call-ip6tables=0");
        ip("link add name plain up type bridge mcast_snooping 0");
        for (String port : ports) {
            ip("link set dev " + port + " master plain");
        }
    }

    /** Tells this host for good which Ethernet address the neighbour has. Both use the port eth. */
    public void introduce(Host neighbour, String address) {
        String mac = neighbour.run("cat /sys/class/net/eth/address").strip();
        ip("neighbour replace " + address + " lladdr " + mac + " dev eth nud permanent");
    }

    /** Makes the port send finished frames no longer than its MTU, as a wire carries them. */
    public void offloadsOff(String port) {
        run("ethtool -K " + port + " tx off sg off tso off gso off gro off");
    }

    /** The kernel's count of the bytes that have arrived on the port. */
    public long receivedBytes(String port) {
        return portStatistic(port, 0);
    }

    public long receivedFrames(String port) {
        return portStatistic(port, 1);
    }

    /** Sends pings, and returns the round trips of those answered, in milliseconds and in rising order. */
    public double[] ping(String address, int count, Duration interval) {
        // Without a deadline ping hardly waits for its last reply. With one, it sends on until enough have come.
        return Pattern.compile("icmp_seq=(\\d+).*time=([\\d.]+)")
                .matcher(run("ping -n -w 50 -c " + count + " -i " + interval.toMillis() / 1e3 + " " + address))
                .results()
                .filter(reply -> Integer.parseInt(reply.group(1)) <= count)
                .mapToDouble(reply -> Double.parseDouble(reply.group(2)))
                .sorted()
                .toArray();
    }

    /**
     * Does the work with this thread in the namespace. A socket opened meanwhile stays there. Use a channel for one that
     * connects later: {@code new Socket()} opens nothing yet, and would connect from the machine's own network.
     */
    public <T> T enter(Callable<T> work) {
        int home = Libc.open("/proc/thread-self/ns/net", Libc.O_CLOEXEC);
        int away = Libc.open("/run/netns/" + namespace, Libc.O_CLOEXEC);
        try {
            Libc.setns(away, Libc.CLONE_NEWNET);
            return work.call();
        } catch (Exception e) {
            throw new IllegalStateException("failed in " + namespace, e);
        } finally {
            Libc.setns(home, Libc.CLONE_NEWNET);
            Libc.close(home);
            Libc.close(away);
        }
    }

    /** An IPv4 socket in this namespace. */
    public DatagramChannel udpChannel() {
        return enter(() -> DatagramChannel.open(StandardProtocolFamily.INET));
    }

    private long portStatistic(String port, int column) {
        String table = enter(() -> Program.read(Path.of("/proc/thread-self/net/dev")));
        return Long.parseLong(
                table.replaceFirst("(?s).*\\s" + port + ":(?:\\s*\\d+\\s){" + column + "}\\s*(\\d+).*", "$1"));
    }
}
