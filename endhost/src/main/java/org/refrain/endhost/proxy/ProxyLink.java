package org.refrain.endhost.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.ScheduledFuture;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.refrain.common.settings.Units;
import org.refrain.endhost.cache.Block;
import org.refrain.endhost.cache.BlockDecoder;
import org.refrain.endhost.cache.BlockEncoder;

/**
 * The one TCP connection between a client and a server. It owns their caches and carries all their connections, so
 * both ends see every block in the same order, and the caches cannot drift apart: they start empty and end with it.
 */
final class ProxyLink extends ChannelInboundHandlerAdapter {
    static final Duration SILENCE_LIMIT = Duration.ofSeconds(45);

    private static final int PING_SECONDS = 15;
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(64 << 10, 128 << 10);

    private final SocketChannel socket;
    private final String peer;
    private final Duration idleTimeout;
    private final SharedState shared;
    private final Opener opener;
    private final long maxBacklogBytes;
    private final int cacheBytes;
    private final BlockEncoder encoder;
    private final BlockDecoder decoder;
    private final CpuLoad load = new CpuLoad(System::nanoTime);
    private final Map<Integer, Connection> connections = new HashMap<>();
    private final byte[] block = new byte[Block.MAX_BYTES];
    private @Nullable ScheduledFuture<?> expiry;
    private int nextId;
    private boolean up = true;

    /** Answers the other end's {@link ProxyMessage#OPEN}. */
    interface Opener {
        void onOpen(ProxyLink link, int id) throws ProtocolException;
    }

    ProxyLink(
            SocketChannel socket,
            String peer,
            ProxySettings settings,
            int cacheBytes,
            Duration idleTimeout,
            SharedState shared,
            Opener opener) {
        this.socket = socket;
        this.peer = peer;
        this.cacheBytes = cacheBytes;
        this.idleTimeout = idleTimeout;
        this.shared = shared;
        this.opener = opener;
        // Each connection may read once or twice past a full link; only a peer that never reads gets it further.
        maxBacklogBytes = (2L * settings.maxConnections() + 64) * ReceiveWindow.MAX_OVERDRAFT_BYTES;
        encoder = new BlockEncoder(settings.cache().withBytes(cacheBytes));
        decoder = new BlockDecoder(cacheBytes);
    }

    /** Starts to speak on the socket, once the hellos have passed. */
    void takeOver() {
        socket.config().setWriteBufferWaterMark(BACKLOG);
        socket.pipeline()
                .addFirst(new IdleStateHandler((int) SILENCE_LIMIT.toSeconds(), PING_SECONDS, 0))
                .addLast(new StreamCompression(load))
                // One flush for all connections that were ready together. It waits for no timer and no further bytes.
                .addLast(new FlushConsolidationHandler(16, true))
                .addLast(new MessageReader(this), this);
        shared.add(ProxyCounter.LINKS_OPENED, 1);
        shared.add(ProxyCounter.CACHE_BYTES, 2L * cacheBytes);
        shared.note("link with " + peer + " is up, with a cache of " + Units.formatBytes(cacheBytes) + " each way");
        expireIfIdle();
    }

    boolean isUp() {
        return up;
    }

    boolean hasRoom() {
        return socket.isWritable();
    }

    EventLoop thread() {
        return socket.eventLoop();
    }

    /** Carries a connection that the client has accepted. */
    void open(SocketChannel application) {
        while (connections.containsKey(nextId)) {
            nextId++;
        }
        attach(nextId, application);
        send(ProxyMessage.OPEN, nextId++, 0);
    }

    Connection attach(int id, SocketChannel application) {
        Connection connection = new Connection(this, id, application, shared);
        connections.put(id, connection);
        shared.add(ProxyCounter.CONNECTIONS_OPENED, 1);
        if (expiry != null) {
            expiry.cancel(false);
        }
        connection.start();
        return connection;
    }

    void detach(int id) {
        connections.remove(id);
        expireIfIdle();
    }

    void send(ProxyMessage type, int id, int value) {
        if (up) {
            socket.write(header(type, id, value, 0), socket.voidPromise());
            flush();
        }
    }

    /** Queues one block, for the next {@link #flush}. */
    void sendData(int id, ByteBuf payload) {
        if (!up) {
            return;
        }
        int length = payload.readableBytes();
        load.beginWork();
        payload.readBytes(block, 0, length);
        ByteBuffer body = encoder.encode(block, length, load.reduction());
        load.endWork();
        shared.add(ProxyCounter.SENT_PAYLOAD_BYTES, length);
        shared.add(ProxyCounter.HURRIED_BYTES, load.isHigh() ? length : 0);
        shared.add(ProxyCounter.SENT_MATCHED_BYTES, encoder.matchedBytes());
        socket.write(
                header(ProxyMessage.DATA, id, body.remaining(), body.remaining())
                        .writeBytes(body),
                socket.voidPromise());
    }

    void flush() {
        socket.flush();
        if (socket.isActive() && socket.bytesBeforeWritable() > maxBacklogBytes) {
            fail("the other end does not read");
        }
    }

    void onData(int id, ByteBuffer body) throws ProtocolException {
        // Decoded even if its connection is gone, since the other end has it in its cache.
        ByteBuffer payload = decoder.decode(body);
        shared.add(ProxyCounter.RECEIVED_PAYLOAD_BYTES, payload.remaining());
        Connection connection = connections.get(id);
        if (connection != null) {
            connection.onData(payload);
        }
    }

    void onMessage(ProxyMessage type, int id, int value) throws ProtocolException {
        Connection connection = connections.get(id);
        if (type == ProxyMessage.OPEN) {
            if (connection != null) {
                throw new ProtocolException("a connection was opened twice");
            }
            opener.onOpen(this, id);
        } else if (connection != null) {
            switch (type) {
                case CREDIT -> connection.onCredit(value);
                case END -> connection.onEnd();
                case RESET -> connection.onReset();
                default -> {}
            }
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (hasRoom()) {
            connections.values().forEach(Connection::readIfAllowed);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent idle) {
            if (idle.state() == IdleState.WRITER_IDLE) {
                send(ProxyMessage.PING, 0, 0);
            } else {
                fail("it was silent for " + SILENCE_LIMIT.toSeconds() + " seconds");
            }
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable problem) {
        fail(Sockets.reason(problem));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (!connections.isEmpty() && !thread().isShuttingDown()) {
            fail("the other end closed it");
        }
        close();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        encoder.close();
        decoder.close();
        shared.add(ProxyCounter.CACHE_BYTES, -2L * cacheBytes);
        shared.note("link with " + peer + " is closed");
    }

    private ByteBuf header(ProxyMessage type, int id, int value, int bodyBytes) {
        return socket.alloc()
                .directBuffer(ProxyMessage.HEADER_BYTES + bodyBytes)
                .writeByte(type.ordinal())
                .writeInt(id)
                .writeInt(value);
    }

    private void expireIfIdle() {
        if (up && connections.isEmpty()) {
            expiry = thread().schedule(this::expire, idleTimeout.toSeconds(), TimeUnit.SECONDS);
        }
    }

    private void expire() {
        shared.add(ProxyCounter.LINKS_EXPIRED, 1);
        close();
    }

    private void fail(String reason) {
        if (up) {
            shared.report(ProxyCounter.LINKS_FAILED, "lost the link with " + peer + ": " + reason);
        }
        close();
    }

    private void close() {
        if (!up) {
            return;
        }
        up = false;
        if (expiry != null) {
            expiry.cancel(false);
        }
        List.copyOf(connections.values()).forEach(Connection::onLinkLost);
        socket.close();
    }
}
