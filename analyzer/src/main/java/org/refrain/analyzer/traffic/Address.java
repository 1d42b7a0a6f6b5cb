package org.refrain.analyzer.traffic;

import java.util.Comparator;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;

/** A MAC, IPv4 or IPv6 address, left-aligned in 128 bits so that prefixes of all three compare alike. */
public record Address(int bits, long high, long low) implements Comparable<Address> {
    static final int MAC_BITS = 48;
    static final int IPV4_BITS = 32;
    static final int IPV6_BITS = 128;

    private static final Pattern ZERO_GROUPS = Pattern.compile("(?:^|:)0(?::0)+(?::|$)");

    static Address mac(long value) {
        return new Address(MAC_BITS, value << 16, 0);
    }

    static Address ipv4(byte[] bytes, int at) {
        return new Address(IPV4_BITS, (long) Bytes.i32(bytes, at) << 32, 0);
    }

    static Address ipv6(byte[] bytes, int at) {
        return new Address(IPV6_BITS, Bytes.i64(bytes, at), Bytes.i64(bytes, at + Long.BYTES));
    }

    /** Whether it names many receivers. Such frames say nothing about who is on which side. */
    boolean isGroup() {
        int first = (int) (high >>> 56);
        return switch (bits) {
            case MAC_BITS -> (first & 1) == 1;
            case IPV4_BITS -> first >= 224;
            default -> first == 0xFF;
        };
    }

    @Override
    public int compareTo(Address other) {
        int order = Long.compareUnsigned(high, other.high);
        order = order == 0 ? Long.compareUnsigned(low, other.low) : order;
        return order == 0 ? Integer.compare(bits, other.bits) : order;
    }

    @Override
    public String toString() {
        return switch (bits) {
            case MAC_BITS -> Ethernet.format(high >>> 16);
            case IPV4_BITS ->
                (high >>> 56) + "." + (high >>> 48 & 255) + "." + (high >>> 40 & 255) + "." + (high >>> 32 & 255);
            default -> formatIpv6();
        };
    }

    private String formatIpv6() {
        StringJoiner groups = new StringJoiner(":");
        for (int group = 0; group < 8; group++) {
            groups.add(Long.toHexString((group < 4 ? high : low) >>> (48 - 16 * (group % 4)) & 0xFFFF));
        }
        String full = groups.toString();
        return ZERO_GROUPS
                .matcher(full)
                .results()
                .max(Comparator.comparingInt(
                        zeros -> zeros.group().replace(":", "").length()))
                .map(zeros -> full.substring(0, zeros.start()) + "::" + full.substring(zeros.end()))
                .orElse(full);
    }
}
