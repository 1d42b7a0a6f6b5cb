package org.refrain.bench.live;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.refrain.lab.Await;
import org.refrain.lab.Host;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

/** kcptun on a line's two hosts, with its default settings. */
final class Kcptun {
    private static final String TUNNEL = Line.SERVER + ":29900";
    private static final InetSocketAddress ENTRANCE = new InetSocketAddress(InetAddress.getLoopbackAddress(), 12_948);

    private Kcptun() {}

    /** Returns the address at which the client reaches the target through it. */
    static InetSocketAddress tunnelTo(InetSocketAddress target, Line line) {
        start(line.server(), "kcptun-server", "--listen", TUNNEL, "--target", textOf(target));
        start(line.client(), "kcptun-client", "--localaddr", textOf(ENTRANCE), "--remoteaddr", TUNNEL);
        return ENTRANCE;
    }

    private static void start(Host host, String... command) {
        Program program = host.start(List.of(command));
        Await.until(() -> host.run("ss -Hltunp").contains("kcptun"), program::toString);
    }

    private static String textOf(InetSocketAddress address) {
        return address.getAddress().getHostAddress() + ":" + address.getPort();
    }
}
