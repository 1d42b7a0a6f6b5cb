package org.refrain.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.endhost.proxy.ProxyCounter;
import org.refrain.lab.Checkout;
import picocli.CommandLine;

/** Keeps the manual in step with the code. */
class ReferenceTest {
    private static String page(String name) throws IOException {
        return Files.readString(Checkout.root().resolve("docs").resolve(name));
    }

    private static List<String> rowsUnder(String heading) throws IOException {
        return page("counters.md")
                .lines()
                .dropWhile(line -> !line.equals(heading))
                .skip(1)
                .takeWhile(line -> !line.startsWith("## "))
                .filter(line -> line.startsWith("| `"))
                .toList();
    }

    @Test
    void countersAreListedAsTheCodeDescribesThem() throws IOException {
        assertThat(rowsUnder("## Counters"))
                .containsExactlyInAnyOrderElementsOf(Stream.of(Counter.values())
                        .map(each -> "| `%s` | %s | %s |"
                                .formatted(Units.label(each), Units.label(each.kind()), each.description()))
                        .toList());
    }

    @Test
    void peerStatesAreListedWithTheirAdvice() throws IOException {
        assertThat(rowsUnder("## Peer states"))
                .isEqualTo(Stream.of(PeerState.values())
                        .map(each -> "| `%s` | %s |".formatted(Units.label(each), each.advice()))
                        .toList());
    }

    @Test
    void everyCommandAndEveryOptionOfABoxIsListed() throws IOException {
        Map<String, CommandLine> commands = Refrain.commandLine().getSubcommands();
        List<String> options = commands.get("doctor").getCommandSpec().options().stream()
                .filter(option -> !option.usageHelp() && !option.versionHelp())
                .map(option -> option.longestName() + (option.arity().max() == 0 ? "`" : ""))
                .toList();

        assertThat(page("reference.md"))
                .contains(
                        commands.keySet().stream().map(name -> "`" + name + "`").toList())
                .contains(options.stream().map(name -> "| `" + name + " ").toList());
    }

    @Test
    void proxyCountersAreListedAsTheCodeDescribesThem() throws IOException {
        assertThat(page("proxy.md"))
                .contains(Stream.of(ProxyCounter.values())
                        .map(each -> "| `%s` | %s | %s |"
                                .formatted(Units.label(each), each.isGauge() ? "gauge" : "total", each.help()))
                        .toList());
    }
}
