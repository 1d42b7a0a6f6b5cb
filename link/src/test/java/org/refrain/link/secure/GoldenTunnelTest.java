package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.link.Moment.SECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.refrain.link.secure.Internet.End;

/** Version 1 of the tunnel's datagrams must stay as it is. The sample is never regenerated. */
class GoldenTunnelTest {
    @Test
    void theSameKeyAndRandomNumbersStillGiveTheRecordedSession() throws IOException {
        Internet net = new Internet();
        End responder = net.listen();
        End initiator = net.call("initiator");
        net.run(SECOND);
        initiator.send(0x01020304);
        responder.send(0x05060708);
        net.run(SECOND / 2);
        initiator.channel.close(net.nowNs);

        assertThat(responder.delivered).containsExactly(0x01020304);
        assertThat(initiator.delivered).containsExactly(0x05060708);
        assertThat(net.log)
                .map(datagram -> datagram.from() + " " + HexFormat.of().formatHex(datagram.bytes()))
                .isEqualTo(Files.readAllLines(Path.of("../docs/samples/tunnel-v1.txt")).stream()
                        .filter(line -> line.matches("(initiator|listener) .*"))
                        .toList());
    }
}
