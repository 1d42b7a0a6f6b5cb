package org.refrain.endhost.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.endhost.cache.CacheSettings;

/**
 * The first thing that each end says. The client proposes, and the server answers with what both will use.
 *
 * <pre>
 * "RFX" | version (1) | length of the rest (2) | cache bytes (4) | idle seconds (4) | later fields, ignored
 * </pre>
 */
record Hello(int cacheBytes, Duration idleTimeout) {
    /** The answer of a server that has no room. */
    static final Hello FULL = new Hello(0, Duration.ZERO);

    static final String FULL_REASON = "the server has all the clients it may; raise its --max-clients";

    private static final int MAGIC = 0x524658;
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 6;
    private static final int FIELD_BYTES = 8;

    static Hello of(ProxySettings settings) {
        return new Hello((int) settings.cache().bytes(), settings.idleTimeout());
    }

    /** Null until all of it has arrived. A later release's hello is accepted: that end steps down to this version. */
    static @Nullable Hello read(ByteBuf in) throws ProtocolException {
        if (in.readableBytes() < HEADER_BYTES) {
            return null;
        }
        int length = in.getUnsignedShort(in.readerIndex() + 4);
        if (in.getMedium(in.readerIndex()) != MAGIC || in.getByte(in.readerIndex() + 3) == 0 || length < FIELD_BYTES) {
            throw new ProtocolException(
                    "it does not speak the proxy's protocol; check the port, and give --plaintext to both ends or neither");
        }
        if (in.readableBytes() < HEADER_BYTES + length) {
            return null;
        }
        ByteBuf fields = in.skipBytes(HEADER_BYTES).readSlice(length);
        Hello hello = new Hello(fields.readInt(), Duration.ofSeconds(fields.readUnsignedInt()));
        if (!hello.equals(FULL) && (hello.cacheBytes < CacheSettings.MIN_BYTES || hello.idleTimeout.isZero())) {
            throw new ProtocolException("its hello is out of range; check that it is a Refrain proxy");
        }
        return hello;
    }

    Hello agreeWith(Hello other) throws ProtocolException {
        if (other.equals(FULL)) {
            throw new ProtocolException(FULL_REASON);
        }
        return new Hello(
                Math.min(cacheBytes, other.cacheBytes), Collections.min(List.of(idleTimeout, other.idleTimeout)));
    }

    ByteBuf toBytes() {
        return Unpooled.buffer()
                .writeMedium(MAGIC)
                .writeByte(VERSION)
                .writeShort(FIELD_BYTES)
                .writeInt(cacheBytes)
                .writeInt((int) idleTimeout.toSeconds());
    }
}
