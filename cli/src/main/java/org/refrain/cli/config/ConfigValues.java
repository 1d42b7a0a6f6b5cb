package org.refrain.cli.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.appliance.service.ServiceSettings;
import org.refrain.cli.values.Converters;
import org.refrain.cli.values.WrongType;
import org.refrain.common.Failure;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Search;
import org.refrain.common.settings.StorePolicy;
import org.refrain.endhost.cache.CacheSettings;
import org.refrain.endhost.proxy.ProxySettings;
import picocli.CommandLine.Model.OptionSpec;

/** Tries one value of a config file by itself, so that every bad one can be named and not only the first. */
public final class ConfigValues {
    private ConfigValues() {}

    /** What is wrong with the value, and the cure. */
    public static Optional<String> mistake(OptionSpec option, String text) {
        try {
            if (option.converters().length > 0 && option.converters()[0] instanceof Converters.Parsing<?> converter) {
                return converter
                        .mistake(text)
                        .map(mistake -> option.longestName() + " " + mistake)
                        .or(() -> outOfRange(option.longestName(), converter.convert(text)));
            }
            Class<?> type = option.type();
            if (type.isEnum()) {
                boolean known = Stream.of(type.getEnumConstants())
                        .anyMatch(each -> ((Enum<?>) each).name().equalsIgnoreCase(text));
                return known ? Optional.empty() : WrongType.explain(option, text);
            }
            if (type == boolean.class) {
                return text.matches("(?i)true|false") ? Optional.empty() : WrongType.explain(option, text);
            }
            if (type == long.class) {
                return outOfRange(option.longestName(), Long.valueOf(text));
            }
            boolean whole = type == int.class || type == Integer.class;
            return outOfRange(option.longestName(), whole ? Integer.valueOf(text) : text);
        } catch (NumberFormatException e) {
            return WrongType.explain(option, text);
        }
    }

    /** The limits are those of the settings that the value goes into. */
    private static Optional<String> outOfRange(String flag, Object value) {
        try {
            if (value instanceof Number number) {
                tryOnBox(flag, number);
                tryOnProxy(flag, number);
            } else if (flag.equals("--name")) {
                new ServiceSettings(value.toString(), new RunDirectory(Path.of("")), null);
            }
            return Optional.empty();
        } catch (Failure failure) {
            return Optional.of(String.valueOf(failure.getMessage()));
        }
    }

    private static void tryOnBox(String flag, Number value) {
        switch (flag) {
            case "--dictionary" -> Dictionary.footprint(value.longValue());
            case "--ethertype" -> LinkSettings.requireFree(value.intValue());
            case "--window" -> new Search(Sampling.PRODUCT, value.intValue(), Search.DEFAULT.period());
            case "--period" -> new Search(Sampling.PRODUCT, Search.DEFAULT.window(), value.intValue());
            case "--min-payload" -> new StorePolicy(true, value.intValue(), Digest.MD5, 1, PacketFilter.NOTHING);
            case "--admit-after" -> new StorePolicy(true, 32, Digest.MD5, value.intValue(), PacketFilter.NOTHING);
            default -> {}
        }
    }

    private static void tryOnProxy(String flag, Number value) {
        switch (flag) {
            case "--cache" -> CacheSettings.DEFAULT.withBytes(value.longValue());
            case "--max-clients" -> proxy(value.intValue(), 1, 1);
            case "--max-connections" -> proxy(1, value.intValue(), 1);
            case "--idle-timeout" -> proxy(1, 1, value.longValue());
            default -> {}
        }
    }

    private static void proxy(int clients, int connections, long idleSeconds) {
        InetSocketAddress any = new InetSocketAddress(0);
        new ProxySettings(any, any, null, CacheSettings.DEFAULT, clients, connections, Duration.ofSeconds(idleSeconds));
    }
}
