package org.refrain.appliance.linux;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Memory that both Java and C can address, for the arguments of system calls. */
public final class NativeBuffer implements AutoCloseable {
    private final Memory memory;
    private final ByteBuffer bytes;

    /** The content is undefined, and pages that are never touched cost nothing. */
    public NativeBuffer(int size) {
        memory = new Memory(size);
        bytes = view(Pointer.nativeValue(memory), size);
    }

    public static NativeBuffer zeroed(int size) {
        NativeBuffer buffer = new NativeBuffer(size);
        buffer.memory.clear();
        return buffer;
    }

    /** A window on memory that a C library owns. */
    public static ByteBuffer view(long address, int size) {
        return new Pointer(address).getByteBuffer(0, size).order(ByteOrder.nativeOrder());
    }

    public ByteBuffer bytes() {
        return bytes;
    }

    public long address() {
        return Pointer.nativeValue(memory);
    }

    @Override
    public void close() {
        memory.close();
    }
}
