package org.refrain.endhost.cache;

import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Rebuilds blocks from a plain circular log. It needs no index, and does not know how the encoder searched. */
public final class BlockDecoder implements AutoCloseable {
    private final CircularLog log;
    private final byte[] block = new byte[Block.MAX_BYTES];

    public BlockDecoder(int cacheBytes) {
        log = new CircularLog(cacheBytes);
    }

    /** The result is valid until the next call. After an exception the log is out of step, and of no more use. */
    public ByteBuffer decode(ByteBuffer encoded) throws ProtocolException {
        require(encoded.remaining() >= Block.HEADER_BYTES);
        int check = encoded.getInt();
        int copyBytes = encoded.getChar() * Block.COPY_BYTES;
        require(encoded.remaining() >= copyBytes);
        ByteBuffer copies = encoded.slice(encoded.position(), copyBytes);
        ByteBuffer literals = encoded.position(encoded.position() + copyBytes);
        int length = 0;
        while (copies.hasRemaining()) {
            int gap = copies.getChar();
            int copied = copies.getChar();
            int offset = copies.getInt();
            require(gap <= literals.remaining() && length + gap + copied <= block.length);
            require(offset >= 0 && offset < log.capacity());
            literals.get(block, length, gap);
            log.read(offset, block, length + gap, copied);
            length += gap + copied;
        }
        int rest = literals.remaining();
        require(length + rest <= block.length);
        literals.get(block, length, rest);
        length += rest;
        if (Block.check(block, length) != check) {
            throw new ProtocolException("a block failed its check");
        }
        log.append(block, length);
        return ByteBuffer.wrap(block, 0, length);
    }

    @Override
    public void close() {
        log.close();
    }

    private static void require(boolean wellFormed) throws ProtocolException {
        if (!wellFormed) {
            throw new ProtocolException("a malformed block arrived");
        }
    }
}
