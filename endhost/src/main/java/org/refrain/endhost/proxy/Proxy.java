package org.refrain.endhost.proxy;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.refrain.common.Failure;

/** One running end of the proxy. A link and all its connections share a thread, so none of them takes a lock. */
public final class Proxy implements AutoCloseable {
    private final EventLoopGroup threads;
    private final SharedState shared;
    private final Channel listener;

    public static Proxy server(ProxySettings settings, ProxyLog log) {
        SharedState shared = new SharedState(log);
        ServerEnd end = new ServerEnd(settings, shared);
        int threads = Math.min(settings.maxClients(), Runtime.getRuntime().availableProcessors());
        return new Proxy(settings.listen(), threads, shared, end::accept);
    }

    public static Proxy client(ProxySettings settings, ProxyLog log) {
        SharedState shared = new SharedState(log);
        ClientEnd end = new ClientEnd(settings, shared);
        Proxy proxy = new Proxy(settings.listen(), 1, shared, end::accept);
        // Dialling at once shows wrong settings before any application depends on them.
        EventLoop thread = proxy.listener.eventLoop();
        thread.execute(() -> end.dial(thread));
        return proxy;
    }

    private Proxy(InetSocketAddress address, int threadCount, SharedState shared, Consumer<SocketChannel> acceptor) {
        this.shared = shared;
        InetSocketAddress resolved = new InetSocketAddress(address.getHostString(), address.getPort());
        threads = new MultiThreadIoEventLoopGroup(
                threadCount, new DefaultThreadFactory("proxy"), NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(threads)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel socket) {
                        acceptor.accept(socket);
                    }
                })
                .bind(resolved)
                .awaitUninterruptibly();
        listener = bound.channel();
        if (!bound.isSuccess()) {
            close();
            throw new Failure(
                    "cannot listen on " + Sockets.name(address) + ": " + Sockets.reason(bound.cause()),
                    "give --listen a free port on an address of this host");
        }
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) listener.localAddress();
    }

    public ProxyStatus status() {
        return shared.status();
    }

    /** Returns once every thread has taken a turn, so never while one hangs. */
    public void awaitTurn() {
        threads.forEach(thread -> thread.submit(() -> {}).syncUninterruptibly());
    }

    /** Resets the connections that are still open. */
    @Override
    public void close() {
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
