package org.refrain.common.dictionary;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import org.refrain.common.Failure;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Units;

/** Memory of any size off the heap, anonymous or backed by a file. Integers in it are little-endian. */
public final class Region implements AutoCloseable {
    /** The longest range that one call may touch. */
    public static final int MAX_RANGE_BYTES = 1 << 20;

    private static final int SEGMENT_BITS = 30;
    private static final int CACHE_LINE_BYTES = 64;

    /** Less is not worth the time that the kernel takes to clear a huge page. */
    private static final long HUGE_FROM_BYTES = 16 << 20;

    /** Each overlaps the next by {@link #MAX_RANGE_BYTES}, so that no range straddles two. */
    private ByteBuffer[] segments;

    private final long allocation;

    private Region(long bytes, long allocation) {
        this.allocation = allocation;
        segments = new ByteBuffer[(int) ((bytes - 1) >>> SEGMENT_BITS) + 1];
    }

    /** Zeroed memory that becomes resident page by page as it is used. */
    public static Region allocate(long bytes) {
        long allocation = NativeMemory.calloc(1, bytes + CACHE_LINE_BYTES);
        if (allocation == 0) {
            throw new Failure(
                    "cannot reserve " + Units.formatBytes(bytes) + " of memory",
                    "choose a smaller dictionary, or add memory");
        }
        Pointer base = new Pointer((allocation + CACHE_LINE_BYTES - 1) & -CACHE_LINE_BYTES);
        Region region = new Region(bytes, allocation);
        for (int i = 0; i < region.segments.length; i++) {
            region.segments[i] =
                    base.getByteBuffer(segmentStart(i), segmentLength(i, bytes)).order(ByteOrder.LITTLE_ENDIAN);
        }
        return region;
    }

    /** As {@link #allocate}, on huge pages if it is large and there are any: faster once full, slower to touch first. */
    public static Region allocateHuge(long bytes) {
        Region region = allocate(bytes);
        if (bytes >= HUGE_FROM_BYTES) {
            NativeMemory.preferHugePages(region.allocation, bytes);
        }
        return region;
    }

    /** A part of a file, which stays mapped after the channel is closed. */
    public static Region map(FileChannel file, long offset, long bytes) throws IOException {
        Region region = new Region(bytes, 0);
        for (int i = 0; i < region.segments.length; i++) {
            region.segments[i] = file.map(
                            FileChannel.MapMode.READ_WRITE, offset + segmentStart(i), segmentLength(i, bytes))
                    .order(ByteOrder.LITTLE_ENDIAN);
        }
        return region;
    }

    public long getLong(long address) {
        return segment(address).getLong(offset(address));
    }

    public void putLong(long address, long value) {
        segment(address).putLong(offset(address), value);
    }

    public int getInt(long address) {
        return segment(address).getInt(offset(address));
    }

    public void putInt(long address, int value) {
        segment(address).putInt(offset(address), value);
    }

    public void read(long address, byte[] into, int at, int length) {
        segment(address).get(offset(address), into, at, length);
    }

    public void write(long address, byte[] from, int at, int length) {
        segment(address).put(offset(address), from, at, length);
    }

    /** How many bytes, up to {@code most}, agree from {@code address} and {@code at} on. */
    public int commonPrefix(long address, byte[] bytes, int at, int most) {
        ByteBuffer segment = segment(address);
        int offset = offset(address);
        int length = 0;
        for (; length + Long.BYTES <= most; length += Long.BYTES) {
            long difference = segment.getLong(offset + length) ^ Bytes.littleEndian64(bytes, at + length);
            if (difference != 0) {
                return length + Long.numberOfTrailingZeros(difference) / Byte.SIZE;
            }
        }
        while (length < most && segment.get(offset + length) == bytes[at + length]) {
            length++;
        }
        return length;
    }

    /** How many bytes, up to {@code most}, agree just before {@code address} and {@code at}. */
    public int commonSuffix(long address, byte[] bytes, int at, int most) {
        ByteBuffer segment = segment(address - most);
        int offset = offset(address - most) + most;
        int length = 0;
        for (; length + Long.BYTES <= most; length += Long.BYTES) {
            int back = length + Long.BYTES;
            long difference = segment.getLong(offset - back) ^ Bytes.littleEndian64(bytes, at - back);
            if (difference != 0) {
                return length + Long.numberOfLeadingZeros(difference) / Byte.SIZE;
            }
        }
        while (length < most && segment.get(offset - length - 1) == bytes[at - length - 1]) {
            length++;
        }
        return length;
    }

    /** Writes a mapped region's changes to its disk. */
    public void force() {
        for (ByteBuffer segment : segments) {
            if (segment instanceof MappedByteBuffer mapped) {
                mapped.force();
            }
        }
    }

    /** Later accesses throw instead of touching freed memory. */
    @Override
    public void close() {
        if (segments.length > 0) {
            segments = new ByteBuffer[0];
            NativeMemory.free(allocation);
        }
    }

    private ByteBuffer segment(long address) {
        return segments[(int) (address >>> SEGMENT_BITS)];
    }

    private static int offset(long address) {
        return (int) address & ((1 << SEGMENT_BITS) - 1);
    }

    private static long segmentStart(int index) {
        return (long) index << SEGMENT_BITS;
    }

    private static long segmentLength(int index, long bytes) {
        return Math.min(bytes - segmentStart(index), segmentStart(1) + MAX_RANGE_BYTES);
    }
}
