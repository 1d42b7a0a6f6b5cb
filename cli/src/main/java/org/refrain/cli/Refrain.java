package org.refrain.cli;

import java.util.List;
import java.util.stream.Stream;
import org.refrain.cli.box.BypassCommand;
import org.refrain.cli.box.DoctorCommand;
import org.refrain.cli.box.HubCommand;
import org.refrain.cli.box.InviteCommand;
import org.refrain.cli.box.KeygenCommand;
import org.refrain.cli.box.RoleCommand;
import org.refrain.cli.box.RunCommand;
import org.refrain.cli.box.TunnelCommand;
import org.refrain.cli.capture.AnalyzeCommand;
import org.refrain.cli.capture.InspectCommand;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.control.ReloadCommand;
import org.refrain.cli.control.ResetCommand;
import org.refrain.cli.control.StatsCommand;
import org.refrain.cli.control.UsageCommand;
import org.refrain.cli.options.UsageErrors;
import org.refrain.cli.pack.PackCommand;
import org.refrain.cli.pack.UnpackCommand;
import org.refrain.cli.proxy.ProxyCommand;
import org.refrain.cli.setup.SetupCommand;
import org.refrain.cli.values.FileNames;
import org.refrain.cli.values.Parsers;
import org.refrain.cli.values.Secrets;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point: picks the subcommand, and turns failures into one line and an exit status. */
@Command(
        name = "refrain",
        description = "Gets more out of a satellite, cellular or leased line.",
        mixinStandardHelpOptions = true,
        versionProvider = Refrain.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  # Learn what a link would gain.",
            "  refrain analyze link.pcap",
            "  # Set up one end as a service, and watch it.",
            "  sudo refrain setup",
            "  sudo refrain stats"
        })
public final class Refrain {
    private static final List<Class<?>> COMMANDS = List.of(
            SetupCommand.class,
            RoleCommand.Both.class,
            RoleCommand.Compress.class,
            RoleCommand.Decompress.class,
            TunnelCommand.class,
            HubCommand.class,
            InviteCommand.class,
            RunCommand.class,
            StatsCommand.class,
            UsageCommand.class,
            DoctorCommand.class,
            ReloadCommand.class,
            ResetCommand.class,
            BypassCommand.class,
            KeygenCommand.class,
            AnalyzeCommand.class,
            InspectCommand.class,
            ProxyCommand.class,
            PackCommand.class,
            UnpackCommand.class);

    private static final int EXIT_FAILURE = 1;
    private static final int EXIT_USAGE = 2;

    private Refrain() {}

    public static void main(String[] arguments) {
        NativeLibraries.useUnpacked();
        String[] words = FileNames.exact(arguments);
        String[] args = words.length > 0 && words[0].equals("help")
                ? Stream.concat(Stream.of(words).skip(1), Stream.of("--help")).toArray(String[]::new)
                : words;
        CommandLine commandLine = commandLineFor(args);
        try {
            System.exit(commandLine.execute(args));
        } catch (OutOfMemoryError full) {
            String heap = Units.formatBytes(Runtime.getRuntime().maxMemory());
            report(commandLine, "Java's heap of " + heap + " is too small; raise it: REFRAIN_JAVA_OPTS=-Xmx512m");
            System.exit(EXIT_FAILURE);
        }
    }

    /** Every command, as the man pages and the completion are made from them. */
    public static CommandLine commandLine() {
        return commandLine(COMMANDS);
    }

    /** Reading a command's annotations is slow, and a site's traffic may be waiting for 'refrain bypass'. */
    static CommandLine commandLineFor(String[] args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        // Setting up runs the doctor.
        return commandLine(named.isEmpty() || named.contains(SetupCommand.class) ? COMMANDS : named);
    }

    private static CommandLine commandLine(List<Class<?>> commands) {
        CommandLine root = new CommandLine(new Refrain());
        commands.forEach(root::addSubcommand);
        return Parsers.withOurRules(root)
                .setParameterExceptionHandler(Refrain::reportWrongUsage)
                .setExecutionExceptionHandler(Refrain::reportFailure);
    }

    private static int reportWrongUsage(ParameterException problem, String[] args) {
        CommandLine command = problem.getCommandLine();
        String help = command.getCommandSpec().qualifiedName() + " --help";
        report(command, UsageErrors.explain(problem) + " (see '" + help + "')");
        return EXIT_USAGE;
    }

    private static int reportFailure(Exception problem, CommandLine command, ParseResult parsed) throws Exception {
        if (!(problem instanceof Failure failure)) {
            throw problem;
        }
        report(command, String.valueOf(failure.getMessage()));
        return failure.isWrongUsage() ? EXIT_USAGE : EXIT_FAILURE;
    }

    private static void report(CommandLine command, String message) {
        Secrets.hide(ConfigOption.locate(command.getCommandSpec(), message))
                .lines()
                .forEach(line -> command.getErr().println("refrain: " + line));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"refrain " + Refrain.class.getPackage().getImplementationVersion()};
        }
    }
}
