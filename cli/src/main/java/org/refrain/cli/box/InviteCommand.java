package org.refrain.cli.box;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.hub.Invitation;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.udp.HostPort;
import org.refrain.cli.options.RunDirectoryOption;
import org.refrain.cli.values.KeyFile;
import org.refrain.cli.values.TunnelValues;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.PrivateFile;
import org.refrain.service.reload.ReloadClient;
import org.refrain.service.reload.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "invite",
        description = "Admit one more site to a hub: make its key, and say what to run there.",
        footer = "  sudo refrain invite ship --keys fleet.keys --peer hq.example.com:4655")
public final class InviteCommand implements Runnable {
    /** The options in which both ends must agree. */
    private static final List<String> SHARED = List.of("dictionary", "ethertype");

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "NAME", description = "The spoke's name, of up to 12 characters.")
    private String name;

    @Option(names = "--keys", paramLabel = "DIR", required = true, description = "The hub's folder of keys.")
    private Path keys;

    @Option(
            names = "--peer",
            paramLabel = "HOST:PORT",
            required = true,
            converter = TunnelValues.Peer.class,
            description = "The hub's address, as the site will call it.")
    private HostPort peer;

    @Mixin
    private RunDirectoryOption runDirectory;

    @Override
    public void run() {
        Invitation.requireValidName(name);
        Path file = keys.resolve(name + Invitation.SUFFIX);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new Failure(file + " exists", "choose another name, or remove the file to revoke that spoke first");
        }
        try {
            create(file);
        } catch (IOException e) {
            throw FileFailure.writing(file, e);
        }
        Optional<Map<String, Setting>> hub = runningHub();
        PrintWriter out = command.commandLine().getOut();
        out.printf("Copy %s to the site over SSH, and run this there:%n%n", file);
        out.printf(
                "    sudo refrain tunnel --tap rf0 --peer %s --key-file %s%s%n%n",
                quoted(peer.toString()),
                file.getFileName(),
                hub.map(InviteCommand::sharedFlags).orElse(""));
        out.printf("Add --address to give rf0 one, or put --lan IF in place of --tap rf0 to bridge a port.%n");
        out.printf("For a service, put 'setup %s --role tunnel' in place of 'tunnel'.%n", name);
        out.printf("At the hub the site is the device %s. Remove the key to revoke it.%n", Invitation.deviceOf(name));
        if (hub.isEmpty()) {
            out.printf("No hub was found running with these keys. If it has a --dictionary, give the site the same.%n");
        }
    }

    /** The key belongs to the folder's owner, who runs the hub, and never stands there half written. */
    private void create(Path file) throws IOException {
        if (!Files.isDirectory(keys)) {
            Files.createDirectories(
                    keys, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        }
        try (Stream<Path> all = Files.list(keys)) {
            if (all.filter(each -> each.toString().endsWith(Invitation.SUFFIX)).count() >= Invitation.MAX_SPOKES) {
                throw new Failure(
                        keys + " has " + Invitation.MAX_SPOKES + " keys, which is all that a hub takes",
                        "invite the site to another hub");
            }
        }
        Path staged = Files.createTempFile(keys, "." + name, ".new", PrivateFile.attribute());
        try {
            Files.writeString(staged, KeyFile.newKey() + "\n");
            if (Files.getOwner(staged).getName().equals("root")) {
                Files.setOwner(staged, Files.getOwner(keys));
            }
            Files.move(staged, file);
        } finally {
            Files.deleteIfExists(staged);
        }
    }

    private Optional<Map<String, Setting>> runningHub() {
        return runDirectory.directory().running().stream()
                .flatMap(each -> new ReloadClient(new ControlClient(runDirectory.directory(), each)).state().stream())
                .map(state -> state.configuration().settings())
                .filter(settings -> isOurFolder(settings.get("keys")))
                .findFirst();
    }

    private boolean isOurFolder(@Nullable Setting folder) {
        try {
            return folder != null
                    && folder.source() != Setting.Source.DEFAULT
                    && Files.isSameFile(Path.of(folder.meaning()), keys);
        } catch (IOException another) {
            return false;
        }
    }

    private static String sharedFlags(Map<String, Setting> hub) {
        return SHARED.stream()
                .flatMap(key -> Stream.ofNullable(hub.get(key))
                        .filter(setting -> setting.source() != Setting.Source.DEFAULT)
                        .map(setting -> " --" + key + " " + quoted(setting.text())))
                .collect(Collectors.joining());
    }

    private static String quoted(String word) {
        return word.matches("[\\w.:-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
