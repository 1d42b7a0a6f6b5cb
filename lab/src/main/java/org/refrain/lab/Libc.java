package org.refrain.lab;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;

/** The system calls that Java lacks. */
final class Libc {
    static final int CLONE_NEWNET = 0x40000000;
    static final int O_RDWR = 2;
    static final int O_NONBLOCK = 0x800;
    static final int O_CLOEXEC = 0x80000;

    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int open(String path, int flags) throws LastErrorException;

    static native int close(int descriptor);

    static native long read(int descriptor, ByteBuffer bytes, long length);

    static native long write(int descriptor, byte[] bytes, long length);

    static native int poll(int[] requests, long count, int timeoutMillis);

    static native int ioctl(int descriptor, long request, byte[] argument) throws LastErrorException;

    static native int socket(int family, int type, int protocol) throws LastErrorException;

    static native int connect(int descriptor, byte[] address, int length) throws LastErrorException;

    static native int setsockopt(int descriptor, int level, int name, int[] value, int length)
            throws LastErrorException;

    static native int setns(int descriptor, int type) throws LastErrorException;
}
