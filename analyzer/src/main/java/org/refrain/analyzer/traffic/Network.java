package org.refrain.analyzer.traffic;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.refrain.common.Failure;

/** The addresses that share a prefix: an IP network, one host, or one MAC address. */
public record Network(Address base, int prefixBits) {
    private static final Pattern MAC =
            Pattern.compile("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}|\\p{XDigit}{4}(\\.\\p{XDigit}{4}){2}");
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    // Only literals get as far as InetAddress, which would look up anything else as a name.
    private static final Pattern IP =
            Pattern.compile("(" + OCTET + "(?:\\." + OCTET + "){3}|\\p{XDigit}*:[\\p{XDigit}:]+)(?:/(\\d{1,3}))?");

    /** Reads {@code 10.0.0.0/8}, {@code 2001:db8::/32}, a single address, or a MAC address in any usual spelling. */
    public static Network parse(String text) {
        String spelled = text.strip();
        if (MAC.matcher(spelled).matches()) {
            return of(Address.mac(Long.parseLong(spelled.replaceAll("[:.-]", ""), 16)));
        }
        Matcher ip = IP.matcher(spelled);
        if (!ip.matches()) {
            throw refusal(text);
        }
        try {
            byte[] bytes = InetAddress.getByName(ip.group(1)).getAddress();
            Address base = bytes.length == Integer.BYTES ? Address.ipv4(bytes, 0) : Address.ipv6(bytes, 0);
            int prefixBits = ip.group(2) == null ? base.bits() : Integer.parseInt(ip.group(2));
            if (prefixBits > base.bits()) {
                throw refusal(text);
            }
            return new Network(base, prefixBits);
        } catch (UnknownHostException e) {
            throw refusal(text);
        }
    }

    static Network of(Address address) {
        return new Network(address, address.bits());
    }

    boolean contains(Address address) {
        long differing = address.high() ^ base.high();
        int shared = differing == 0
                ? Long.SIZE + Long.numberOfLeadingZeros(address.low() ^ base.low())
                : Long.numberOfLeadingZeros(differing);
        return address.bits() == base.bits() && shared >= prefixBits;
    }

    @Override
    public String toString() {
        return prefixBits == base.bits() ? base.toString() : base + "/" + prefixBits;
    }

    private static Failure refusal(String text) {
        return Failure.usage(
                "'" + text + "' is not a network or a MAC address", "write it like 10.1.0.0/16 or 02:00:5e:10:00:01");
    }
}
