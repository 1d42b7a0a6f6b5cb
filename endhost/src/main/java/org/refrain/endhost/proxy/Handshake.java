package org.refrain.endhost.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.Promise;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.EOFException;
import java.net.ProtocolException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Takes a connected socket through TLS and the other end's {@link Hello}, and then hands it to a {@link ProxyLink}. */
final class Handshake extends ByteToMessageDecoder {
    private static final int TIMEOUT_SECONDS = 15;

    private final Promise<ProxyLink> outcome;
    private final Responder responder;

    interface Responder {
        ProxyLink onHello(Hello hello) throws ProtocolException;
    }

    private Handshake(Promise<ProxyLink> outcome, Responder responder) {
        this.outcome = outcome;
        this.responder = responder;
    }

    static Promise<ProxyLink> start(
            SocketChannel socket, @Nullable SslContext tls, SharedState shared, Responder responder) {
        Promise<ProxyLink> outcome = socket.eventLoop().newPromise();
        socket.pipeline().addLast(new WireMeter(shared));
        if (tls != null) {
            socket.pipeline().addLast(tls.newHandler(socket.alloc()));
        }
        Handshake handshake = new Handshake(outcome, responder);
        socket.pipeline().addLast(handshake);
        ScheduledFuture<?> deadline = socket.eventLoop()
                .schedule(
                        () -> handshake.fail(socket, new ProtocolException("no hello came in time; check the port")),
                        TIMEOUT_SECONDS,
                        TimeUnit.SECONDS);
        return outcome.addListener(done -> deadline.cancel(false));
    }

    /** Why a handshake failed, and the cure. */
    static String explain(Throwable problem) {
        Throwable cause =
                problem instanceof DecoderException && problem.getCause() != null ? problem.getCause() : problem;
        if (cause instanceof ProtocolException) {
            return Sockets.reason(cause);
        }
        if (cause instanceof NotSslRecordException) {
            return "it does not speak TLS; check the port, and give --plaintext to both ends or neither";
        }
        return (cause instanceof SSLException ? "TLS failed: " : "") + Sockets.reason(cause)
                + "; give both ends --credentials that were made together, or both --plaintext";
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws ProtocolException {
        if (outcome.isDone()) {
            in.skipBytes(in.readableBytes());
            return;
        }
        Hello hello = Hello.read(in);
        if (hello != null) {
            ProxyLink link = responder.onHello(hello);
            link.takeOver();
            outcome.setSuccess(link);
            context.pipeline().remove(this);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        fail(context.channel(), new EOFException("it hung up"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable problem) {
        fail(context.channel(), problem);
    }

    private void fail(Channel socket, Throwable problem) {
        outcome.tryFailure(problem);
        socket.close();
    }
}
