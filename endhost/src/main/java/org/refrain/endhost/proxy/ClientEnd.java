package org.refrain.endhost.proxy;

import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.Promise;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.endhost.credentials.Credentials;

/** Accepts connections from applications and carries them over one link, which it dials whenever it has none. */
final class ClientEnd {
    private final ProxySettings settings;
    private final String server;
    private final SharedState shared;
    private final @Nullable SslContext tls;
    private final List<SocketChannel> waiting = new ArrayList<>();
    private @Nullable ProxyLink link;
    private boolean dialling;

    ClientEnd(ProxySettings settings, SharedState shared) {
        this.settings = settings;
        this.shared = shared;
        server = Sockets.name(settings.remote());
        tls = settings.credentials() == null ? null : Credentials.load(settings.credentials(), false);
    }

    void accept(SocketChannel socket) {
        Connection.prepare(socket);
        if (!shared.admit(ProxyCounter.CONNECTIONS, settings.maxConnections())) {
            shared.report(ProxyCounter.CONNECTIONS_REFUSED, Connection.FULL_REASON);
            socket.close();
            return;
        }
        socket.closeFuture().addListener(closed -> shared.add(ProxyCounter.CONNECTIONS, -1));
        if (link != null && link.isUp()) {
            link.open(socket);
        } else {
            waiting.add(socket);
            dial(socket.eventLoop());
        }
    }

    void dial(EventLoop thread) {
        if (dialling) {
            return;
        }
        SocketChannel socket = Sockets.open(thread);
        dialling = true;
        Sockets.connect(socket, settings.remote()).addListener(connected -> {
            if (connected.isSuccess()) {
                greet(socket);
            } else {
                socket.close();
                fail(thread, Sockets.reason(connected.cause()) + "; check that the server runs, and --server");
            }
        });
    }

    private void greet(SocketChannel socket) {
        Promise<ProxyLink> handshake = Handshake.start(socket, tls, shared, hello -> adopt(socket, hello));
        socket.writeAndFlush(Hello.of(settings).toBytes());
        handshake.addListener(done -> {
            if (done.isSuccess()) {
                link = handshake.getNow();
                dialling = false;
                waiting.forEach(link::open);
                waiting.clear();
            } else {
                fail(socket.eventLoop(), Handshake.explain(done.cause()));
            }
        });
    }

    private ProxyLink adopt(SocketChannel socket, Hello hello) throws ProtocolException {
        Hello terms = Hello.of(settings).agreeWith(hello);
        shared.add(ProxyCounter.LINKS, 1);
        socket.closeFuture().addListener(closed -> shared.add(ProxyCounter.LINKS, -1));
        return new ProxyLink(socket, server, settings, terms.cacheBytes(), terms.idleTimeout(), shared, (from, id) -> {
            throw new ProtocolException("the server tried to open a connection");
        });
    }

    private void fail(EventLoop thread, String reason) {
        dialling = false;
        if (!thread.isShuttingDown()) {
            shared.report(ProxyCounter.LINKS_FAILED, "no link with " + server + ": " + reason);
        }
        shared.add(ProxyCounter.CONNECTIONS_REFUSED, waiting.size());
        waiting.forEach(SocketChannel::close);
        waiting.clear();
    }
}
