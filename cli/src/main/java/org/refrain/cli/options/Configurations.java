package org.refrain.cli.options;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.values.KeyFile;
import org.refrain.cli.values.Parsers;
import org.refrain.cli.values.Secrets;
import org.refrain.common.Failure;
import org.refrain.common.frame.PacketFilter;
import org.refrain.service.reload.Configuration;
import org.refrain.service.reload.Setting;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** What a daemon's command line and config file say, at the start and later. */
public final class Configurations {
    private Configurations() {}

    /** Every option of a command that has been parsed. */
    public static Configuration of(CommandSpec command) {
        ConfigOption config = ConfigOption.of(command).orElseThrow();
        Map<String, Setting> settings = new LinkedHashMap<>();
        ConfigOption.settable(command).forEach((key, option) -> {
            List<String> texts = option.originalStringValues();
            Setting.Source given = config.supplied(option.longestName()) ? Setting.Source.FILE : Setting.Source.FLAG;
            settings.put(
                    key,
                    texts.isEmpty()
                            ? new Setting("", meaning(option), Setting.Source.DEFAULT)
                            : new Setting(Secrets.hide(texts.get(0)), meaning(option), given));
        });
        return new Configuration(config.file().map(Configurations::absolute).orElse(null), settings);
    }

    /** Parses the command's arguments again, with its config file as it is now, and hands the new command to a reader. */
    public static <C, R> R readAgain(CommandSpec command, Class<C> type, Function<C, R> reader) {
        List<String> words = command.root().commandLine().getParseResult().originalArgs();
        int depth = command.qualifiedName().split(" ", -1).length - 1;
        CommandLine parser =
                Parsers.withOurRules(new CommandLine(command.userObject().getClass()));
        try {
            parser.parseArgs(words.subList(depth, words.size()).toArray(String[]::new));
            return reader.apply(type.cast(parser.getCommand()));
        } catch (ParameterException mistake) {
            throw refusal(parser, UsageErrors.explain(mistake));
        } catch (Failure mistake) {
            throw refusal(parser, String.valueOf(mistake.getMessage()));
        }
    }

    private static Failure refusal(CommandLine parser, String mistakes) {
        return Failure.usage(Secrets.hide(ConfigOption.locate(parser.getCommandSpec(), mistakes)), "then reload again");
    }

    private static String meaning(OptionSpec option) {
        Object value = option.getValue();
        if (value instanceof Path path) {
            return option.longestName().equals("--key-file") ? KeyFile.fingerprint(path) : absolute(path);
        }
        if (value instanceof InetSocketAddress address) {
            return address.getHostString() + ":" + address.getPort();
        }
        return value instanceof PacketFilter filter ? Arrays.toString(filter.program()) : String.valueOf(value);
    }

    private static String absolute(Path path) {
        return path.toAbsolutePath().normalize().toString();
    }
}
