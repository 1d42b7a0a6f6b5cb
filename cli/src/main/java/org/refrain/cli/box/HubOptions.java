package org.refrain.cli.box;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.hub.Budget;
import org.refrain.cli.values.Converters;
import org.refrain.common.Failure;
import picocli.CommandLine.Option;

/** The mixin of what only a hub can be told. */
final class HubOptions {
    static final List<String> FLAGS = List.of("--keys", "--bridge", "--memory");

    @Option(
            names = "--keys",
            paramLabel = "DIR",
            description = "Each NAME.key here admits one spoke to the hub, as the device rf-NAME.")
    private @Nullable Path keys;

    @Option(names = "--bridge", paramLabel = "IF", description = "Add each spoke's device to this kernel bridge.")
    private @Nullable String bridge;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = Converters.Size.class,
            description = "The hub's memory, which limits how many spokes connect (default: 4/5 of the machine's).")
    private @Nullable Long memoryBytes;

    Path keys() {
        if (keys == null) {
            throw Failure.usage("a hub needs --keys", "name a folder, and fill it with 'refrain invite'");
        }
        return keys;
    }

    @Nullable
    String bridge() {
        return bridge;
    }

    long memoryBytes() {
        return memoryBytes == null ? Budget.machineBytes() / 5 * 4 : memoryBytes;
    }
}
