package org.refrain.endhost.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;

/** Counts a link's bytes next to the socket, so that savings are net of TLS. */
final class WireMeter extends ChannelDuplexHandler {
    private final SharedState shared;

    WireMeter(SharedState shared) {
        this.shared = shared;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        shared.add(ProxyCounter.RECEIVED_WIRE_BYTES, ((ByteBuf) bytes).readableBytes());
        context.fireChannelRead(bytes);
    }

    @Override
    public void write(ChannelHandlerContext context, Object bytes, ChannelPromise promise) {
        shared.add(ProxyCounter.SENT_WIRE_BYTES, ((ByteBuf) bytes).readableBytes());
        context.write(bytes, promise);
    }
}
