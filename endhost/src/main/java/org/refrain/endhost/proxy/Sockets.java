package org.refrain.endhost.proxy;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.net.InetSocketAddress;
import java.nio.channels.UnresolvedAddressException;
import java.util.Objects;
import java.util.concurrent.Executor;

/** Makes outgoing sockets, and words what happens to sockets. */
public final class Sockets {
    private static final int CONNECT_TIMEOUT_MS = 10_000;

    private Sockets() {}

    /** An unconnected socket on the calling thread, which must be the given one. */
    static SocketChannel open(EventLoop thread) {
        SocketChannel socket = new NioSocketChannel();
        socket.config().setConnectTimeoutMillis(CONNECT_TIMEOUT_MS);
        thread.register(socket);
        return socket;
    }

    /** Looks a name up anew, and on another thread, so that a slow name server stalls no connection. */
    static ChannelFuture connect(SocketChannel socket, InetSocketAddress address) {
        String host = address.getHostString();
        boolean literal = NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
        Executor resolver = literal ? socket.eventLoop() : GlobalEventExecutor.INSTANCE;
        ChannelPromise connected = socket.newPromise();
        resolver.execute(() -> socket.connect(new InetSocketAddress(host, address.getPort()), connected));
        return connected;
    }

    public static String name(InetSocketAddress address) {
        String host = address.getHostString();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    static Throwable rootCause(Throwable problem) {
        Throwable cause = problem.getCause();
        return cause == null ? problem : rootCause(cause);
    }

    static String reason(Throwable problem) {
        Throwable cause = rootCause(problem);
        if (cause instanceof UnresolvedAddressException) {
            return "unknown host";
        }
        return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    }
}
