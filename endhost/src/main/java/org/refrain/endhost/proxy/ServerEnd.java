package org.refrain.endhost.proxy;

import io.netty.channel.ChannelException;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import java.net.ProtocolException;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.refrain.endhost.credentials.Credentials;

/** Accepts links from clients. Each connection that they open goes to the one target. */
final class ServerEnd {
    private static final int MAX_HANDSHAKES = 256;

    private final ProxySettings settings;
    private final SharedState shared;
    private final @Nullable SslContext tls;
    private final Semaphore handshakes = new Semaphore(MAX_HANDSHAKES);

    ServerEnd(ProxySettings settings, SharedState shared) {
        this.settings = settings;
        this.shared = shared;
        tls = settings.credentials() == null ? null : Credentials.load(settings.credentials(), true);
    }

    void accept(SocketChannel socket) {
        String client = socket.remoteAddress().getHostString();
        if (!handshakes.tryAcquire()) {
            shared.report(ProxyCounter.LINKS_FAILED, "turned away " + client + ": too many handshakes at once");
            socket.close();
            return;
        }
        Handshake.start(socket, tls, shared, hello -> answer(socket, client, hello))
                .addListener(done -> {
                    handshakes.release();
                    if (!done.isSuccess()) {
                        shared.report(
                                ProxyCounter.LINKS_FAILED,
                                "no link with " + client + ": " + Handshake.explain(done.cause()));
                    }
                });
    }

    private ProxyLink answer(SocketChannel socket, String client, Hello hello) throws ProtocolException {
        if (!shared.admit(ProxyCounter.LINKS, settings.maxClients())) {
            socket.writeAndFlush(Hello.FULL.toBytes());
            throw new ProtocolException(Hello.FULL_REASON);
        }
        socket.closeFuture().addListener(closed -> shared.add(ProxyCounter.LINKS, -1));
        Hello terms = Hello.of(settings).agreeWith(hello);
        socket.writeAndFlush(terms.toBytes());
        // The client closes an idle link first: only it knows that no new connection is on the way.
        Duration idleTimeout = terms.idleTimeout().plus(ProxyLink.SILENCE_LIMIT);
        return new ProxyLink(socket, client, settings, terms.cacheBytes(), idleTimeout, shared, this::connectToTarget);
    }

    private void connectToTarget(ProxyLink link, int id) {
        if (!shared.admit(ProxyCounter.CONNECTIONS, settings.maxConnections())) {
            shared.report(ProxyCounter.CONNECTIONS_REFUSED, Connection.FULL_REASON);
            link.send(ProxyMessage.RESET, id, 0);
            return;
        }
        SocketChannel socket;
        try {
            socket = Sockets.open(link.thread());
        } catch (ChannelException outOfDescriptors) {
            shared.add(ProxyCounter.CONNECTIONS, -1);
            reportUnreachable(outOfDescriptors);
            link.send(ProxyMessage.RESET, id, 0);
            return;
        }
        socket.closeFuture().addListener(closed -> shared.add(ProxyCounter.CONNECTIONS, -1));
        Connection.prepare(socket);
        Connection connection = link.attach(id, socket);
        Sockets.connect(socket, settings.remote()).addListener(connected -> {
            if (!connected.isSuccess() && !(connected.cause() instanceof ClosedChannelException)) {
                reportUnreachable(connected.cause());
                connection.abort();
            }
        });
    }

    private void reportUnreachable(Throwable problem) {
        shared.report(
                ProxyCounter.CONNECTIONS_REFUSED,
                "cannot reach the target " + Sockets.name(settings.remote()) + ": " + Sockets.reason(problem)
                        + "; check that it runs, and --target");
    }
}
