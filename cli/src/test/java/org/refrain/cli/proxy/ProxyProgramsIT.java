package org.refrain.cli.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Checkout;

@NeedsLab
class ProxyProgramsIT {
    @Test
    void curlAndPsqlEachWorkWithTwoHundredConnectionsAtOnce() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "bash",
                "-euo",
                "pipefail",
                "-c",
                "source scripts/lib/workloads.sh; source scripts/lib/endhost.sh; check_proxy_crowds \"$@\"",
                "crowds"));
        command.addAll(Checkout.refrain(List.of()));
        // Not a lab program, whose patience would run out while the servers' packages download.
        Process script = new ProcessBuilder(command)
                .directory(Checkout.root().toFile())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(script.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("every page identical", "every result identical");
        assertThat(script.waitFor()).isZero();
    }
}
