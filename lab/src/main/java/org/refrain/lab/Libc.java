package org.refrain.lab;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;

/** The system calls that Java lacks. */
final class Libc {
    static final int CLONE_NEWNET = 0x40000000;
    static final int O_CLOEXEC = 0x80000;

    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int open(String path, int flags) throws LastErrorException;

    static native int close(int descriptor);

    static native int setns(int descriptor, int type) throws LastErrorException;
}
