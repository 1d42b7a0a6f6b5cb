import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.refrain.cli.Refrain;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.codegen.docgen.manpage.ManPageGenerator;

/** Writes every command's man page as AsciiDoc, and the bash completion, into the folder that it is given. */
final class Manuals {
    private Manuals() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createDirectories(Path.of(args[0]));
        CommandLine refrain = Refrain.commandLine();
        Files.writeString(folder.resolve("completion.bash"), AutoComplete.bash("refrain", refrain));
        System.exit(
                ManPageGenerator.generateManPage(folder.toFile(), null, new boolean[0], true, refrain.getCommandSpec()));
    }
}
