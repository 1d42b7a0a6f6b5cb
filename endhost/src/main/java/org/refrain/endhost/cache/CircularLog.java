package org.refrain.endhost.cache;

import org.refrain.common.dictionary.Region;
import org.refrain.compressor.search.History;

/**
 * The latest bytes of a stream, the newest overwriting the oldest. To a matcher, any place in it starts a block, whose
 * name is the low half of that place's position in the stream.
 */
final class CircularLog implements History, AutoCloseable {
    private final Region region;
    private final int capacity;
    private long written;
    private int head;

    CircularLog(int capacity) {
        this.capacity = capacity;
        region = Region.allocate(capacity);
    }

    void append(byte[] bytes, int length) {
        int first = Math.min(length, capacity - head);
        region.write(head, bytes, 0, first);
        region.write(0, bytes, first, length - first);
        written += length;
        head = (int) (written % capacity);
    }

    /** The bytes may run over the end of the log and on from its start. */
    void read(int offset, byte[] into, int at, int length) {
        int first = Math.min(length, capacity - offset);
        region.read(offset, into, at, first);
        region.read(0, into, at + first, length - first);
    }

    int capacity() {
        return capacity;
    }

    /** The name that the next appended bytes will have. */
    int nextName() {
        return (int) written;
    }

    @Override
    public Region region() {
        return region;
    }

    @Override
    public long find(int name) {
        long age = Integer.toUnsignedLong(nextName() - name);
        if (age == 0 || age > Math.min(written, capacity)) {
            return NONE;
        }
        return age <= head ? head - age : head - age + capacity;
    }

    @Override
    public int length(long address) {
        return (int) Math.min(Block.MAX_BYTES, (address < head ? head : capacity) - address);
    }

    @Override
    public int successor(long address) {
        long age = address < head ? head - address : head - address + capacity;
        return (int) (written - age) + length(address);
    }

    @Override
    public void close() {
        region.close();
    }
}
