package org.refrain.appliance.linux;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.util.List;
import org.refrain.common.Failure;

/** The libpcap calls that pcap4j lacks or makes too slowly, mapped directly. Pointers are plain longs. */
public final class Libpcap {
    public static final String MISSING = "libpcap is not installed";
    public static final String CURE = "install it, on Debian with 'apt install libpcap0.8'";

    /** Without the development package there is no "libpcap.so", and distributions disagree on the version. */
    private static final List<String> NAMES = List.of("libpcap.so.1", "libpcap.so.0.8", "pcap");

    private static final String NAME_PROPERTY = "org.pcap4j.core.pcapLibName";
    private static boolean loaded;

    private Libpcap() {}

    /** Finds the library for this class and for pcap4j. Call it before any use of either. */
    public static void load() {
        if (!tryLoad()) {
            throw new Failure(MISSING, CURE);
        }
    }

    public static synchronized boolean tryLoad() {
        String chosen = System.getProperty(NAME_PROPERTY);
        for (String name : chosen == null ? NAMES : List.of(chosen)) {
            if (!loaded && register(name)) {
                System.setProperty(NAME_PROPERTY, name);
                loaded = true;
            }
        }
        return loaded;
    }

    private static boolean register(String name) {
        Libc.requireSupportedMachine();
        try {
            Native.register(Libpcap.class, NativeLibrary.getInstance(name, Libc.camelCaseNames("pcap_")));
            return true;
        } catch (UnsatisfiedLinkError absent) {
            return false;
        }
    }

    public static native int nextEx(long handle, long headerOut, long dataOut);

    public static native int stats(long handle, long statsOut);

    public static native int getSelectableFd(long handle);

    static native long openDead(int linkType, int snapLength);

    static native int compile(long handle, long programOut, String expression, int optimize, int netmask);

    static native void freecode(long program);

    public static native String geterr(long handle);

    static native void close(long handle);
}
