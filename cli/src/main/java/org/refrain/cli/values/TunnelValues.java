package org.refrain.cli.values;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.refrain.appliance.netlink.Cidr;
import org.refrain.appliance.udp.HostPort;
import org.refrain.common.Failure;
import org.refrain.link.secure.Initiator;

/** The values of a tunnel's options, as people write them. No name is looked up here. */
public final class TunnelValues {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:(?:\\[([^\\s/]+)]|([^\\s:/]*)):)?(\\d{1,5})");
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern CIDR =
            Pattern.compile("(?:(" + OCTET + "(?:\\." + OCTET + "){3})|(\\p{XDigit}*:[\\p{XDigit}:]+))/(\\d{1,3})");

    private TunnelValues() {}

    /** One value, so that picocli does not take the option for one that may be repeated. */
    public record Cidrs(List<Cidr> all) {}

    public static final class Listen extends Converters.Parsing<HostPort> {
        Listen() {
            super(text -> hostPort(text, true, "write it like 4655, 192.0.2.1:4655 or [2001:db8::1]:4655"));
        }
    }

    public static final class Peer extends Converters.Parsing<HostPort> {
        Peer() {
            super(text -> hostPort(text, false, "write it like hq.example.com:4655 or [2001:db8::1]:4655"));
        }
    }

    public static final class Addresses extends Converters.Parsing<Cidrs> {
        Addresses() {
            super(text -> new Cidrs(Stream.of(text.strip().split("[,\\s]+", -1))
                    .map(TunnelValues::cidr)
                    .toList()));
        }
    }

    public static final class Keepalive extends Converters.Parsing<Integer> {
        Keepalive() {
            super(Keepalive::parse);
        }

        private static int parse(String text) {
            String digits = text.strip().replaceFirst(" ?s$", "");
            int seconds = digits.matches("\\d{1,6}") ? Integer.parseInt(digits) : 0;
            if (seconds < 1 || seconds > Initiator.MAX_KEEPALIVE_SECONDS) {
                throw Failure.usage(
                        "'" + text + "' is out of range", "use 1 to " + Initiator.MAX_KEEPALIVE_SECONDS + " seconds");
            }
            return seconds;
        }
    }

    private static HostPort hostPort(String text, boolean mayBeAny, String cure) {
        Matcher parts = HOST_AND_PORT.matcher(text.strip().replaceFirst("^udp://", ""));
        if (parts.matches()) {
            String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
            boolean any = host == null || host.isEmpty() || host.equals("*");
            int port = Integer.parseInt(parts.group(3));
            if (port >= 1 && port <= 0xFFFF && (mayBeAny || !any)) {
                return new HostPort(any ? "" : host, port);
            }
        }
        throw Failure.usage("'" + text + "' is not HOST:PORT", cure);
    }

    private static Cidr cidr(String text) {
        Failure refusal = Failure.usage(
                "'" + text + "' is not an address with its prefix length", "write it like 10.77.0.2/24 or fd77::2/64");
        Matcher parts = CIDR.matcher(text);
        if (!parts.matches()) {
            throw refusal;
        }
        try {
            // In brackets, a malformed address is never taken for a name.
            InetAddress address =
                    InetAddress.getByName(parts.group(1) != null ? parts.group(1) : "[" + parts.group(2) + "]");
            int prefixLength = Integer.parseInt(parts.group(3));
            if (prefixLength > address.getAddress().length * Byte.SIZE) {
                throw refusal;
            }
            return new Cidr(address, prefixLength);
        } catch (UnknownHostException malformed) {
            throw refusal;
        }
    }
}
