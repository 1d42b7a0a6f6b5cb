package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

@NeedsLab
class DoctorIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);

    private String examine(String options, int status) {
        Program doctor = Commands.start(line.a(), "doctor " + options);
        assertThat(doctor.awaitExit()).as("%s", doctor).isEqualTo(status);
        return doctor.output();
    }

    @Test
    void everyFindingComesWithItsCure() {
        line.a().shell("ip address add 198.51.100.1/24 dev lan; ethtool -K lan gro on; ip link set wan mtu 1400");
        line.b().ip("link set dev wan down");
        // The kernel passes a lost carrier on to the port's flags in the background.
        Await.until(() -> line.a().ip("link show dev wan").contains("NO-CARRIER"), () -> "wan to lose its link");

        assertThat(examine("--lan lan --wan wan --dictionary 1T", 1))
                .containsPattern("problem +lan has the IP address 198.51.100.1\n +cure: .*flush")
                .containsPattern("problem +the MTU of wan.*\n +cure: .*mtu 1500")
                .containsPattern("problem .*memory.*\n +cure: .*--state-dir")
                .containsPattern("warning +wan has no link\n +cure: .*cable")
                .contains("lan has the offload GRO", "CAP_NET_RAW");
    }

    @Test
    void stateFolderAndMetricsAddressAreTried() {
        String folder = lab.directory().resolve("new/state").toString();

        assertThat(examine("--lan lan --wan wan --state-dir /dev/null/state --metrics 127.0.0.1:9885", 1))
                .containsPattern("problem +--state-dir.*/dev/null is no folder")
                .containsPattern("ok +--metrics");
        assertThat(examine(
                        "--lan lan --wan wan --dictionary 1T --scheme packet --metrics 192.0.2.99:9885 --state-dir "
                                + folder,
                        1))
                .containsPattern("warning +--state-dir.* needs 2.1 TiB")
                .containsPattern("problem +--metrics");
        assertThat(lab.directory().resolve("new")).doesNotExist();
    }

    @Test
    void peerIsHeardWithoutADaemonAndJudgedByOne() throws IOException {
        Daemon.start(line.b(), "bridge").awaitOutbound(PeerState.SEARCHING);
        assertThat(examine("--lan lan --wan wan", 0))
                .contains("a peer is heard on wan")
                .doesNotContain("cure");
        assertThat(examine("--lan lan --wan wan --dictionary 1M", 1)).contains(PeerState.DICTIONARY_MISMATCH.advice());
        Path key = Files.writeString(lab.directory().resolve("key"), "refrain-key-1:" + "07".repeat(32));
        assertThat(examine("--lan lan --wan wan --key-file " + key, 1)).contains(PeerState.KEY_MISMATCH.advice());
        assertThat(examine("--lan wan --wan lan", 1)).contains("swap --lan and --wan");

        Daemon.start(line.a(), "bridge", "--dictionary", "1M").awaitOutbound(PeerState.DICTIONARY_MISMATCH);
        assertThat(examine("--lan lan --wan wan --name a", 1))
                .contains("'a' is running", PeerState.DICTIONARY_MISMATCH.advice());
    }
}
