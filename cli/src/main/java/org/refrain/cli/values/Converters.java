package org.refrain.cli.values;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.linux.FilterCompiler;
import org.refrain.common.Failure;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Units;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Option values as people write them. */
public final class Converters {
    private Converters() {}

    /** Reads a value with a parser that throws {@link Failure}, so that picocli names the option beside the cure. */
    public abstract static class Parsing<T> implements ITypeConverter<T> {
        private final Function<String, T> parser;

        protected Parsing(Function<String, T> parser) {
            this.parser = parser;
        }

        public Optional<String> mistake(String text) {
            try {
                convert(text);
                return Optional.empty();
            } catch (TypeConversionException e) {
                return Optional.of(String.valueOf(e.getMessage()));
            }
        }

        @Override
        public T convert(String text) {
            try {
                return parser.apply(text);
            } catch (Failure failure) {
                throw new TypeConversionException(failure.getMessage());
            }
        }
    }

    /** A converter of values that have a unit. */
    public interface Measure {
        /** How a number without a unit is read, and how to write the unit. */
        String readingOf(String number);
    }

    public static final class FileName extends Parsing<Path> {
        public FileName() {
            super(FileNames::parse);
        }
    }

    public static final class Size extends Parsing<Long> implements Measure {
        Size() {
            super(Units::parseBytes);
        }

        @Override
        public String readingOf(String number) {
            return "bytes: " + Units.formatBytes(Units.parseBytes(number)) + "; write the unit, like 200M";
        }
    }

    /** So low a rate is a forgotten unit, and would cut the site off. */
    public static final class WanRate extends Parsing<Long> implements Measure {
        private static final long LEAST = 8_000;
        private static final long MOST = 400_000_000_000L;

        WanRate() {
            super(WanRate::parse);
        }

        @Override
        public String readingOf(String number) {
            return "bits a second: " + Units.formatBitRate((double) Units.parseBitRate(number))
                    + "; write the unit, like 20mbit or 512kbit";
        }

        private static long parse(String text) {
            return switch (text.strip().toLowerCase(Locale.ROOT)) {
                case "auto" -> DaemonSettings.AUTO_RATE;
                case "off" -> 0;
                default -> parseRate(text);
            };
        }

        private static long parseRate(String text) {
            long rate = Units.parseBitRate(text);
            if (rate < LEAST || rate > MOST) {
                throw Failure.usage(
                        "'" + text + "' is out of range",
                        "use 8kbit to 400gbit, with the unit, like 20mbit; or auto, or off");
            }
            return rate;
        }
    }

    /** EtherTypes are always written in hexadecimal, with or without 0x. Five digits can only be decimal. */
    public static final class EtherType extends Parsing<Integer> {
        EtherType() {
            super(EtherType::parse);
        }

        private static int parse(String text) {
            String digits = text.strip().replaceFirst("^0[xX]", "");
            if (digits.matches("\\p{XDigit}{1,4}")) {
                return Integer.parseInt(digits, 16);
            }
            if (text.matches("\\d{5}")) {
                return Integer.parseInt(text);
            }
            throw Failure.usage("'" + text + "' is not an EtherType", "write it like 0x88B5");
        }
    }

    /** A host that is looked up each time it is dialled, so that it may be unknown at the start. A bare port is on loopback. */
    public static final class RemoteAddress extends Parsing<InetSocketAddress> {
        private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\[(.+)]|([^:]+)):(\\d{1,5})");

        RemoteAddress() {
            super(RemoteAddress::parse);
        }

        private static InetSocketAddress parse(String text) {
            Matcher parts = HOST_AND_PORT.matcher(text.strip().replaceFirst("^\\d+$", "127.0.0.1:$0"));
            int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
            if (port < 1 || port > 0xFFFF) {
                throw Failure.usage("'" + text + "' is not HOST:PORT", "write it like 127.0.0.1:9885 or [::1]:9885");
            }
            return InetSocketAddress.createUnresolved(parts.group(parts.group(1) == null ? 2 : 1), port);
        }
    }

    public static final class Address extends Parsing<InetSocketAddress> {
        Address() {
            super(Address::parse);
        }

        private static InetSocketAddress parse(String text) {
            InetSocketAddress named = RemoteAddress.parse(text);
            InetSocketAddress address = new InetSocketAddress(named.getHostString(), named.getPort());
            if (address.isUnresolved()) {
                throw Failure.usage(
                        "the host '" + named.getHostString() + "' is unknown", "check its name, or give its address");
            }
            return address;
        }
    }

    public static final class Filter extends Parsing<PacketFilter> {
        Filter() {
            super(FilterCompiler::compile);
        }
    }
}
