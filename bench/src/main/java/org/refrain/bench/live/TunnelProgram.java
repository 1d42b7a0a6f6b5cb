package org.refrain.bench.live;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Host;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;
import org.refrain.lab.Tunnel;

/** What joins two machines in the tunnel benchmark. Each runs with its defaults. */
enum TunnelProgram {
    PLAIN("No tunnel"),
    REFRAIN("Refrain"),
    WIREGUARD("wireguard-go"),
    OPENVPN("OpenVPN"),
    KCPTUN("kcptun");

    private static final String LISTENER = "198.51.100.1";
    private static final String CALLER = "198.51.100.2";

    final String title;

    TunnelProgram(String title) {
        this.title = title;
    }

    /** The machines' ports named wan must be joined already. Returns once a download can start. */
    void start(Line line, DaemonOptions options) {
        line.a().ip("address add " + LISTENER + "/24 dev wan");
        line.b().ip("address add " + CALLER + "/24 dev wan");
        switch (this) {
            case PLAIN, KCPTUN -> address(line, "wan", "wan");
            case REFRAIN -> Tunnel.overTaps(line, LISTENER, options.after());
            case WIREGUARD -> startWireguard(line);
            case OPENVPN -> startOpenVpn(line);
        }
        line.awaitPing();
        // A route's congestion control holds whatever the machine's default is.
        line.a().run("sysctl -qw net.ipv4.tcp_no_metrics_save=1");
        String device = line.a().ip("route get " + Line.CLIENT).replaceFirst("(?s).* dev (\\S+).*", "$1");
        line.a().ip("route replace " + Line.CLIENT + " dev " + device + " congctl cubic");
    }

    Download download(Line line, Supplier<Payloads> content) {
        return this == KCPTUN
                ? Download.endless(line, content, server -> Kcptun.tunnelTo(server, line))
                : Download.endless(line, content);
    }

    private static void address(Line line, String deviceOfA, String deviceOfB) {
        line.a().ip("address add " + Line.SERVER + "/24 dev " + deviceOfA);
        line.b().ip("address add " + Line.CLIENT + "/24 dev " + deviceOfB);
    }

    private static void startWireguard(Line line) {
        Path folder = line.a().lab().directory();
        line.a()
                .shell("cd " + folder
                        + "; umask 77; for end in a b; do wg genkey | tee $end | wg pubkey >$end.pub; done");
        String deviceOfA = startWireguard(line.a(), "b", "");
        String deviceOfB = startWireguard(line.b(), "a", "endpoint " + LISTENER + ":" + Tunnel.PORT);
        address(line, deviceOfA, deviceOfB);
    }

    /** Its control sockets are named after the device in one folder for the whole machine, so the name is unique. */
    private static String startWireguard(Host end, String other, String endpoint) {
        String device = "wg" + Integer.toHexString(end.namespace().hashCode());
        Path control = Path.of("/var/run/wireguard", device + ".sock");
        end.start(List.of("wireguard-go", "--foreground", device));
        Await.until(() -> Files.exists(control), () -> "wireguard-go to make " + control);
        end.shell("cd %s; wg set %s listen-port %d private-key %s peer $(cat %s.pub) allowed-ips 192.0.2.0/24 %s"
                .formatted(end.lab().directory(), device, Tunnel.PORT, end.role(), other, endpoint));
        end.ip("link set dev " + device + " up");
        end.lab().onClose(() -> control.toFile().delete());
        return device;
    }

    private static void startOpenVpn(Line line) {
        Path folder = line.a().lab().directory();
        line.a().shell("cd " + folder + "; openssl req -x509 -newkey ed25519 -nodes -subj /CN=lab -keyout k -out c");
        String common = "openvpn --dev tun --disable-dco --cd " + folder + " --ca c --cert c --key k ";
        start(line.a(), common + "--tls-server --dh none --ifconfig " + Line.SERVER + " " + Line.CLIENT);
        start(
                line.b(),
                common + "--tls-client --remote " + LISTENER + " --ifconfig " + Line.CLIENT + " " + Line.SERVER);
    }

    private static void start(Host host, String command) {
        host.start(List.of(command.split(" ")));
    }
}
