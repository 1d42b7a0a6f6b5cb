package org.refrain.common.dictionary;

import com.sun.jna.Native;
import com.sun.jna.Platform;

/** The C library's allocator. Unlike direct buffers it has no 2 GB limit, and its pages cost nothing until touched. */
final class NativeMemory {
    private static final int MADV_HUGEPAGE = 14;
    private static final long HUGE_PAGE_BYTES = 2 << 20;

    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    private NativeMemory() {}

    static native long calloc(long count, long size);

    static native void free(long address);

    private static native int madvise(long address, long length, int advice);

    /** Random access to a large table is mostly a wait for the page tables, which huge pages shorten. */
    static void preferHugePages(long address, long length) {
        long first = (address + HUGE_PAGE_BYTES - 1) & -HUGE_PAGE_BYTES;
        if (Platform.isLinux() && first < address + length) {
            madvise(first, address + length - first, MADV_HUGEPAGE);
        }
    }
}
