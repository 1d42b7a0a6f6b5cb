package org.refrain.appliance.linux;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import org.refrain.appliance.machine.Architecture;
import org.refrain.common.Internal;

/** System calls, mapped directly so that they allocate nothing. Pointers are plain longs; failure is -1 and errno. */
public final class Libc {
    @Internal
    public static final int EPERM = 1;

    @Internal
    public static final int EIO = 5;

    @Internal
    public static final int EACCES = 13;

    @Internal
    public static final int EBADFD = 77;

    @Internal
    public static final int ECONNREFUSED = 111;

    public static final int EINTR = 4;
    public static final int EAGAIN = 11;
    public static final int EINVAL = 22;
    public static final int EMSGSIZE = 90;
    public static final int EADDRINUSE = 98;
    public static final int ENETDOWN = 100;
    public static final int ENOBUFS = 105;

    public static final int AF_UNIX = 1;
    public static final int AF_PACKET = 17;
    public static final int SOCK_DGRAM = 2;
    public static final int SOCK_RAW = 3;
    public static final int CLOEXEC = 0x80000;
    public static final int NONBLOCK = 0x800;
    public static final int MSG_DONTWAIT = 0x40;
    public static final int SOL_SOCKET = 1;
    public static final int SOL_PACKET = 263;

    static {
        Native.register(Libc.class, NativeLibrary.getInstance(Platform.C_LIBRARY_NAME, camelCaseNames("")));
    }

    private Libc() {}

    public static void requireSupportedMachine() {
        Architecture.requireSupported();
    }

    /** Library options under which the method {@code nextEx} calls the function {@code PREFIXnext_ex}. */
    static Map<String, Object> camelCaseNames(String prefix) {
        FunctionMapper mapper = (library, method) ->
                prefix + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
        return Map.of(Library.OPTION_FUNCTION_MAPPER, mapper);
    }

    public static int errno() {
        return Native.getLastError();
    }

    /** Passes on the result of a call that succeeded, and otherwise throws what errno says. */
    public static int check(int result, String action) throws IOException {
        if (result < 0) {
            throw new IOException("cannot " + action + ": " + strerror(errno()));
        }
        return result;
    }

    /** A struct sockaddr_un for a path, or for the abstract name that follows an '@'. */
    public static byte[] unixAddress(String name) {
        byte[] path = name.replaceFirst("^@", "\0").getBytes(StandardCharsets.UTF_8);
        byte[] address = new byte[Short.BYTES + path.length];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort((short) AF_UNIX)
                .put(path);
        return address;
    }

    public static int setOption(int socket, int level, int option, int value) {
        return setsockopt(socket, level, option, new int[] {value}, Integer.BYTES);
    }

    public static native int socket(int domain, int type, int protocol);

    public static native int bind(int socket, byte[] address, int addressBytes);

    public static native int setsockopt(int socket, int level, int option, long value, int valueBytes);

    private static native int setsockopt(int socket, int level, int option, int[] value, int valueBytes);

    public static native long sendto(int socket, byte[] data, long bytes, int flags, byte[] address, int addressBytes);

    public static native int sendmmsg(int socket, long messages, int count, int flags);

    public static native int getsockopt(int socket, int level, int option, int[] valueOut, int[] valueBytes);

    public static native long recv(int socket, long buffer, long bytes, int flags);

    public static native long recvmsg(int socket, long message, int flags);

    public static native int recvmmsg(int socket, long messages, int count, int flags, long timeout);

    public static native int ppoll(long descriptors, long count, long timeout, long signalMask);

    static native int epollCreate1(int flags);

    static native int epollCtl(int epoll, int operation, int descriptor, long event);

    static native int epollWait(int epoll, long eventsOut, int count, int timeoutMillis);

    public static native int eventfd(int initial, int flags);

    public static native int eventfdRead(int descriptor, long valueOut);

    public static native int eventfdWrite(int descriptor, long value);

    public static native int open(String path, int flags);

    /** Returns the error number itself, and leaves errno alone. */
    public static native int posixFallocate(int descriptor, long offset, long bytes);

    @Internal
    public static native long read(int descriptor, long buffer, long bytes);

    @Internal
    public static native long write(int descriptor, long buffer, long bytes);

    @Internal
    public static native int getsockname(int socket, byte[] addressOut, int[] addressBytes);

    /** Returns a code for {@link #gaiStrerror}, or 0. */
    @Internal
    public static native int getaddrinfo(String host, String port, byte[] hints, long[] listOut);

    @Internal
    public static native void freeaddrinfo(long list);

    @Internal
    public static native String gaiStrerror(int code);

    public static native int close(int descriptor);

    public static native int nice(int increment);

    public static native String strerror(int errno);

    static native int ioctl(int descriptor, long request, long argument);
}
