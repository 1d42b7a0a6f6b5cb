package org.refrain.endhost.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.ProtocolException;
import java.util.List;
import org.refrain.endhost.cache.Block;

/** Cuts the decompressed stream into messages for a {@link ProxyLink}. */
final class MessageReader extends ByteToMessageDecoder {
    private final ProxyLink link;

    MessageReader(ProxyLink link) {
        this.link = link;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws ProtocolException {
        if (!link.isUp()) {
            in.skipBytes(in.readableBytes());
        }
        if (in.readableBytes() < ProxyMessage.HEADER_BYTES) {
            return;
        }
        ProxyMessage type = ProxyMessage.ofType(in.markReaderIndex().readUnsignedByte());
        int id = in.readInt();
        int value = in.readInt();
        if (value < 0 || (type == ProxyMessage.DATA && value > Block.MAX_ENCODED_BYTES)) {
            throw new ProtocolException("a " + type + " message is out of range");
        }
        if (type != ProxyMessage.DATA) {
            link.onMessage(type, id, value);
        } else if (in.readableBytes() >= value) {
            link.onData(id, in.readSlice(value).nioBuffer());
        } else {
            in.resetReaderIndex();
        }
    }
}
