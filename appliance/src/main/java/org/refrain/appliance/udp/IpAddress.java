package org.refrain.appliance.udp;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.refrain.common.frame.Bytes;

/** An IPv6 address, or an IPv4 address mapped into one, as a socket for both sees it. */
public record IpAddress(long high, long low) {
    public static final IpAddress ANY = new IpAddress(0, 0);

    private static final long MAPPED = 0xFFFFL << Integer.SIZE;
    private static final Pattern ZEROS = Pattern.compile("(^|:)0(:0)+(:|$)");

    public static IpAddress ofV4(int address) {
        return new IpAddress(0, MAPPED | Integer.toUnsignedLong(address));
    }

    public boolean isV4() {
        return high == 0 && (low & -1L << Integer.SIZE) == MAPPED;
    }

    /** Four of them, or sixteen. */
    public byte[] bytes() {
        byte[] all =
                ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array();
        return isV4() ? Arrays.copyOfRange(all, all.length - Integer.BYTES, all.length) : all;
    }

    /** Whether a packet holds this address at that offset, in its own family's length. */
    public boolean isAt(byte[] packet, int at) {
        return isV4()
                ? Bytes.i32(packet, at) == (int) low
                : Bytes.i64(packet, at) == high && Bytes.i64(packet, at + Long.BYTES) == low;
    }

    /** As {@code ip} prints it. Java leaves the longest run of zeros in. */
    @Override
    public String toString() {
        try {
            String text = InetAddress.getByAddress(bytes()).getHostAddress();
            return ZEROS.matcher(text)
                    .results()
                    .max(Comparator.comparingInt((MatchResult run) -> run.end() - run.start()))
                    .map(run -> text.substring(0, run.start()) + "::" + text.substring(run.end()))
                    .orElse(text);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an address of a wrong length", e);
        }
    }
}
