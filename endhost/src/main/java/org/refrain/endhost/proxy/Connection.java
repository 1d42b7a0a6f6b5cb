package org.refrain.endhost.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.refrain.endhost.cache.Block;

/** One application's socket, joined over the link to its twin at the other end. */
final class Connection extends ChannelInboundHandlerAdapter {
    static final String FULL_REASON = "refused a connection: as many are open as may be; raise --max-connections";

    private static final int READS_A_TURN = 4;
    private static final int LAST_WORDS_SECONDS = 1;

    private final ProxyLink link;
    private final int id;
    private final SocketChannel socket;
    private final SharedState shared;
    private final ReceiveWindow window;
    private long credit = ReceiveWindow.FIRST_BYTES;
    private boolean endSent;
    private boolean endReceived;
    private boolean endDelivered;
    private boolean writeFailed;
    private boolean closed;

    Connection(ProxyLink link, int id, SocketChannel socket, SharedState shared) {
        this.link = link;
        this.id = id;
        this.socket = socket;
        this.shared = shared;
        window = new ReceiveWindow(shared.spareWindow());
    }

    /** From here on, any close but an orderly one is a reset. Even a killed proxy cannot pass a part off as the whole. */
    static void prepare(SocketChannel socket) {
        socket.config()
                .setSoLinger(0)
                .setKeepAlive(true)
                .setAllowHalfClosure(true)
                .setAutoRead(false)
                .setAutoClose(false)
                .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(ReceiveWindow.MAX_OVERDRAFT_BYTES)
                        .maxMessagesPerRead(READS_A_TURN));
    }

    void start() {
        // Blocks that arrive together reach the application in one write.
        socket.pipeline().addLast(new FlushConsolidationHandler(16, true), this);
        readIfAllowed();
    }

    void readIfAllowed() {
        socket.config().setAutoRead(credit > 0 && link.hasRoom() && !endSent && socket.isActive());
    }

    void onData(ByteBuffer payload) throws ProtocolException {
        if (endReceived) {
            throw new ProtocolException("data arrived after the end of its connection");
        }
        int cost = ReceiveWindow.cost(payload.remaining());
        window.onArrived(cost);
        deliver(socket.alloc().directBuffer(payload.remaining()).writeBytes(payload), () -> {
            int granted = window.onDelivered(cost);
            if (granted > 0) {
                link.send(ProxyMessage.CREDIT, id, granted);
            }
        });
    }

    void onCredit(int granted) {
        credit += granted;
        readIfAllowed();
    }

    void onEnd() throws ProtocolException {
        if (endReceived) {
            throw new ProtocolException("a connection ended twice");
        }
        endReceived = true;
        deliver(
                Unpooled.EMPTY_BUFFER,
                () -> socket.shutdownOutput().addListener(done -> {
                    endDelivered = true;
                    closeIfFinished();
                }));
    }

    void onReset() {
        if (!closed) {
            shared.add(ProxyCounter.CONNECTIONS_RESET, 1);
            close();
        }
    }

    void onLinkLost() {
        // One that has ended both ways has only its queue to deliver, and needs no link for that.
        if (!endSent || !endReceived) {
            onReset();
        }
    }

    void abort() {
        if (!closed) {
            link.send(ProxyMessage.RESET, id, 0);
            onReset();
        }
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        socket.flush();
        readIfAllowed();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf payload = (ByteBuf) message;
        try {
            while (payload.isReadable()) {
                int length = Math.min(payload.readableBytes(), Block.MAX_BYTES);
                credit -= ReceiveWindow.cost(length);
                link.sendData(id, payload.readSlice(length));
            }
        } finally {
            payload.release();
        }
        readIfAllowed();
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        link.flush();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (!(event instanceof ChannelInputShutdownEvent) || closed || endSent) {
            return;
        }
        // The kernel reports a reset once. If a write took that report, reading ends as if all were well.
        if (writeFailed) {
            abort();
        } else {
            endSent = true;
            link.send(ProxyMessage.END, id, 0);
            readIfAllowed();
            closeIfFinished();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable problem) {
        abort();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        abort();
    }

    /** Queues bytes for the application, which on the server may not be connected yet. */
    private void deliver(ByteBuf bytes, Runnable whenWritten) {
        socket.write(bytes).addListener(written -> {
            if (!written.isSuccess()) {
                onWriteFailed();
            } else if (!closed) {
                whenWritten.run();
            }
        });
        if (socket.isActive()) {
            socket.flush();
        }
    }

    /** An application may say why it gives up, and then reset. What it said is passed on before the reset. */
    private void onWriteFailed() {
        if (endSent) {
            abort();
        } else if (!writeFailed && !closed) {
            writeFailed = true;
            socket.eventLoop().schedule(this::abort, LAST_WORDS_SECONDS, TimeUnit.SECONDS);
        }
    }

    private void closeIfFinished() {
        if (endSent && endDelivered && !closed) {
            socket.config().setSoLinger(-1);
            close();
        }
    }

    private void close() {
        closed = true;
        window.close();
        link.detach(id);
        socket.close();
    }
}
