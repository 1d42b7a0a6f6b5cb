package org.refrain.analyzer.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;

/** A buffered stream of bytes with look-ahead. Reading past its end throws {@link EOFException}. */
final class Input {
    /** Small enough to stay in the processor's cache between the kernel's copy and ours. */
    static final int BUFFER_BYTES = 128 * 1024;

    private final ReadableByteChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
    private long fetched;
    private boolean ended;

    Input(ReadableByteChannel channel) {
        this.channel = channel;
    }

    long position() {
        return fetched - buffer.remaining();
    }

    void order(ByteOrder order) {
        buffer.order(order);
    }

    /** Whether that many more bytes exist, up to {@link #BUFFER_BYTES}. */
    boolean has(int count) throws IOException {
        while (buffer.remaining() < count && !ended) {
            int read = channel.read(buffer.compact());
            buffer.flip();
            ended = read < 0;
            fetched += Math.max(read, 0);
        }
        return buffer.remaining() >= count;
    }

    /** Four bytes further on, in network order whatever the order set, without consuming them; 0 past the end. */
    int peek(int offset) throws IOException {
        if (!has(offset + Integer.BYTES)) {
            return 0;
        }
        int value = buffer.getInt(buffer.position() + offset);
        return buffer.order() == ByteOrder.BIG_ENDIAN ? value : Integer.reverseBytes(value);
    }

    int u16() throws IOException {
        require(Short.BYTES);
        return Short.toUnsignedInt(buffer.getShort());
    }

    long u32() throws IOException {
        require(Integer.BYTES);
        return Integer.toUnsignedLong(buffer.getInt());
    }

    long i64() throws IOException {
        require(Long.BYTES);
        return buffer.getLong();
    }

    void read(byte[] target, int offset, int count) throws IOException {
        int done = 0;
        while (done < count) {
            require(1);
            int step = Math.min(count - done, buffer.remaining());
            buffer.get(target, offset + done, step);
            done += step;
        }
    }

    void skipTo(long target) throws IOException {
        while (position() < target) {
            require(1);
            buffer.position(buffer.position() + (int) Math.min(target - position(), buffer.remaining()));
        }
    }

    private void require(int count) throws IOException {
        if (!has(count)) {
            throw new EOFException();
        }
    }

    /** The remaining bytes, for a decompressor. */
    final class Rest extends InputStream {
        private boolean overrun;

        /** Whether the reader asked for more than there was. */
        boolean overrun() {
            return overrun;
        }

        @Override
        public int read() throws IOException {
            overrun = !has(1);
            return overrun ? -1 : Byte.toUnsignedInt(buffer.get());
        }

        @Override
        public int read(byte[] target, int offset, int count) throws IOException {
            overrun = !has(1);
            if (overrun) {
                return -1;
            }
            int step = Math.min(count, buffer.remaining());
            buffer.get(target, offset, step);
            return step;
        }

        /** Waits, because gzip takes a pipe that is empty for a moment to have no further member. */
        @Override
        public int available() throws IOException {
            return has(1) ? buffer.remaining() : 0;
        }
    }
}
