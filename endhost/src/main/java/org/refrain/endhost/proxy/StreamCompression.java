package org.refrain.endhost.proxy;

import com.github.luben.zstd.EndDirective;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.nio.ByteBuffer;

/** Makes each direction of a link a zstd stream, lighter under load. A flush pushes out every byte written so far. */
final class StreamCompression extends ChannelDuplexHandler {
    private static final int LEVEL = 3;
    /** Level 1 with a larger table is about twice as fast, and keeps most of the savings. */
    private static final int HURRIED_LEVEL = 1;

    private static final int HURRIED_HASH_LOG = 16;
    private static final int AS_THE_LEVEL_SAYS = 0;
    private static final int WINDOW_LOG = 21;
    private static final int BUFFER_BYTES = 1 << 17;
    private static final ByteBuffer NOTHING = ByteBuffer.allocateDirect(0);

    private final ZstdCompressCtx compressor =
            new ZstdCompressCtx().setLevel(LEVEL).setWindowLog(WINDOW_LOG);
    private final ZstdDecompressCtx decompressor = new ZstdDecompressCtx().setLongMax(WINDOW_LOG);
    private final ByteBuffer compressed = ByteBuffer.allocateDirect(BUFFER_BYTES);

    private final CpuLoad load;
    private boolean hurried;

    StreamCompression(CpuLoad load) {
        this.load = load;
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        ByteBuf plain = (ByteBuf) message;
        try {
            followLoad(context);
            ByteBuffer source = plain.nioBuffer();
            while (source.hasRemaining()) {
                compress(context, source, EndDirective.CONTINUE);
            }
            promise.trySuccess();
        } finally {
            plain.release();
        }
    }

    @Override
    public void flush(ChannelHandlerContext context) {
        drain(context, EndDirective.FLUSH);
        context.flush();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf packed = (ByteBuf) message;
        try {
            ByteBuffer source = packed.nioBuffer();
            boolean filled = false;
            while ((source.hasRemaining() || filled) && context.channel().isActive()) {
                filled = decompress(context, source);
            }
        } finally {
            packed.release();
        }
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        compressor.close();
        decompressor.close();
    }

    /** zstd takes new settings only between frames. */
    private void followLoad(ChannelHandlerContext context) {
        if (hurried != load.isHigh()) {
            hurried = !hurried;
            drain(context, EndDirective.END);
            compressor
                    .setLevel(hurried ? HURRIED_LEVEL : LEVEL)
                    .setHashLog(hurried ? HURRIED_HASH_LOG : AS_THE_LEVEL_SAYS);
        }
    }

    private void drain(ChannelHandlerContext context, EndDirective directive) {
        boolean done = false;
        while (!done) {
            done = compress(context, NOTHING.duplicate(), directive);
        }
    }

    private boolean compress(ChannelHandlerContext context, ByteBuffer source, EndDirective directive) {
        load.beginWork();
        boolean done = compressor.compressByteBufferStream(compressed.clear(), source, directive);
        load.endWork();
        if (compressed.flip().hasRemaining()) {
            context.write(context.alloc().directBuffer(compressed.remaining()).writeBytes(compressed));
        }
        return done;
    }

    /** Returns whether the output filled its buffer, in which case more may be waiting. */
    private boolean decompress(ChannelHandlerContext context, ByteBuffer source) {
        ByteBuf plain = context.alloc().directBuffer(BUFFER_BYTES);
        try {
            ByteBuffer target = plain.nioBuffer(0, BUFFER_BYTES);
            decompressor.decompressByteBufferStream(target, source);
            context.fireChannelRead(plain.writerIndex(target.position()).retain());
            return !target.hasRemaining();
        } finally {
            plain.release();
        }
    }
}
