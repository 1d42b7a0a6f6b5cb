package org.refrain.endhost.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.endhost.proxy.ProxyRig.ANY_PORT;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.lab.Await;

/** Speaks version 1 of the wire format to a server, byte by byte as docs/proxy.md gives it. */
class WireFormatTest {
    private static final String HELLO = "524658 01 0008 00010000 0000003c";
    private static final String PING = "00 00000000 00000000";
    private static final String OPEN = "01 00000007 00000000";
    private static final String DIGITS = "02 00000007 0000000f e3069283 0000 313233343536373839";
    private static final String DIGITS_WITH_A_COPY = "02 00000007 00000012 e3069283 0001 0002 0005 00000002 31323839";
    private static final String END = "04 00000007 00000000";

    private ProxyRig rig;
    private Proxy server;
    private Socket link;

    @BeforeEach
    void connect() throws IOException {
        rig = new ProxyRig();
        server = rig.server(ANY_PORT, null);
        link = rig.connect(server);
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void goldenConversationOfVersionOne() throws IOException {
        greet(HELLO);
        say(PING + OPEN + DIGITS + DIGITS_WITH_A_COPY + END);

        try (Socket target = rig.accept()) {
            assertThat(target.getInputStream().readAllBytes()).asString().isEqualTo("123456789123456789");
            target.getOutputStream().write("123456789".getBytes(StandardCharsets.US_ASCII));
        }

        try (InputStream answer = new ZstdInputStream(link.getInputStream())) {
            assertThat(answer.readNBytes(bytes(DIGITS + END).length)).isEqualTo(bytes(DIGITS + END));
        }
    }

    @Test
    void laterReleaseWithALongerHelloIsAnsweredInVersionOne() throws IOException {
        greet("524658 02 000a 00010000 0000003c ffff");
        say(OPEN + DIGITS + END);
        assertThat(rig.accept().getInputStream().readAllBytes()).asString().isEqualTo("123456789");
    }

    @ParameterizedTest
    @CsvSource({
        "06 00000007 00000000, unknown type",
        "02 00000007 7fffffff, out of range",
        "03 00000007 ffffffff, out of range",
        "02 00000007 00000001 00, malformed",
        DIGITS_WITH_A_COPY + ", failed its check",
        OPEN + ", opened twice",
        END + END + ", ended twice",
        END + DIGITS + ", after the end"
    })
    void brokenRuleEndsTheLinkAndIsNamed(String messages, String complaint) throws IOException {
        greet(HELLO);
        say(OPEN + messages);
        rig.awaitWarning(complaint);
        ProxyRig.await(server, ProxyCounter.CONNECTIONS, 0);
        ProxyRig.await(server, ProxyCounter.CACHE_BYTES, 0);
    }

    @Test
    void senderThatIgnoresItsWindowLosesTheLink() throws IOException {
        greet(HELLO);
        CRC32C check = new CRC32C();
        check.update(new byte[16_000]);
        String zeros = "02 00000007 0000000e %08x 0001 0000 3e80 00000000".formatted(check.getValue());
        say(OPEN + zeros.repeat(5000));
        rig.awaitWarning("beyond the window");
    }

    @Test
    void quietLinkIsPingedAndGivenUpAfterTheSilenceLimit() throws IOException {
        greet(HELLO);
        say(OPEN);
        Socket target = rig.accept();

        link.setSoTimeout((int) Await.PATIENCE.toMillis());
        try (InputStream answer = new ZstdInputStream(link.getInputStream())) {
            assertThat(answer.readNBytes(bytes(PING).length)).isEqualTo(bytes(PING));
            rig.awaitWarning("silent for 45 seconds");
        }
        ProxyRig.assertReset(target);
    }

    private void greet(String hello) throws IOException {
        link.getOutputStream().write(bytes(hello));
        ProxyRig.assertReads(link, bytes(HELLO));
    }

    private void say(String messages) throws IOException {
        link.getOutputStream().write(Zstd.compress(bytes(messages)));
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }
}
