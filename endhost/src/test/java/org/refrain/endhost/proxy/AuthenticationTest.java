package org.refrain.endhost.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.refrain.common.TestText.random;
import static org.refrain.endhost.proxy.ProxyRig.ANY_PORT;
import static org.refrain.endhost.proxy.ProxyRig.await;

import io.netty.handler.ssl.JdkSslContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.Failure;
import org.refrain.endhost.credentials.Credentials;
import org.refrain.lab.Await;

class AuthenticationTest {
    @TempDir
    Path keys;

    private ProxyRig rig;

    @BeforeEach
    void makeCredentials() throws IOException {
        rig = new ProxyRig();
        Credentials.create(keys.resolve("ours"), 2);
        Credentials.create(keys.resolve("theirs"), 2);
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"ours/server.pem, theirs/client-1.pem", "ours/server.pem,", ",ours/client-1.pem"})
    void endsThatDoNotBelongTogetherGetNoLinkAndBothNameTheCure(
            @Nullable String serverFile, @Nullable String clientFile) {
        Proxy server = rig.server(ANY_PORT, serverFile == null ? null : keys.resolve(serverFile));
        Proxy client = rig.client(server.address(), clientFile == null ? null : keys.resolve(clientFile));

        rig.assertRefuses(client);

        Await.until(() -> server.status().problem() != null, () -> "the server's complaint");
        for (Proxy end : List.of(server, client)) {
            assertThat(end.status().get(ProxyCounter.LINKS_OPENED)).isZero();
            assertThat(end.status().problem()).asString().contains("--plaintext");
        }
    }

    @Test
    void eachEndRefusesTheOthersFileAtItsStart() {
        assertThatThrownBy(() -> rig.server(ANY_PORT, keys.resolve("ours/client-2.pem")))
                .hasMessageContaining("give this end server.pem");
        assertThatThrownBy(() -> rig.client(ANY_PORT, keys.resolve("ours/server.pem")))
                .hasMessageContaining("give this end client.pem");
    }

    @Test
    void clientIsRevokedByDeletingItsCertificate() throws IOException {
        Path file = keys.resolve("ours/server.pem");
        String pem = Files.readString(file);
        Files.writeString(file, pem.substring(0, pem.indexOf("Accepts client-2")));
        Proxy server = rig.server(ANY_PORT, file);

        rig.assertRefuses(rig.client(server.address(), keys.resolve("ours/client-2.pem")));

        ProxyRig.Call call = rig.call(rig.client(server.address(), keys.resolve("ours/client-1.pem")));
        rig.assertCarries(call.application(), call.target(), random(1, 10));
    }

    @Test
    void theLastOfTheMostClientsCanConnect() throws IOException {
        List<Path> files = Credentials.create(keys.resolve("many"), Credentials.MAX_CLIENTS);
        Proxy server = rig.server(ANY_PORT, files.get(0));

        ProxyRig.Call call = rig.call(rig.client(server.address(), files.get(Credentials.MAX_CLIENTS)));

        rig.assertCarries(call.application(), call.target(), random(1, 10));
    }

    @Test
    void tlsBeforeVersionOnePointThreeIsRefused() throws IOException {
        Proxy server = rig.server(ANY_PORT, keys.resolve("ours/server.pem"));
        SSLContext tls = ((JdkSslContext) Credentials.load(keys.resolve("ours/client-1.pem"), false)).context();
        try (SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket(rig.connect(server), null, 0, true)) {
            socket.setEnabledProtocols(new String[] {"TLSv1.2"});
            assertThatThrownBy(socket::startHandshake).hasMessageContaining("protocol_version");
        }
    }

    @Test
    void filesFromWindowsEditorsWork() throws IOException {
        Path file = keys.resolve("ours/client-1.pem");
        Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", " \r\n"));
        Proxy server = rig.server(ANY_PORT, keys.resolve("ours/server.pem"));
        await(rig.client(server.address(), file), ProxyCounter.LINKS, 1);
    }

    @Test
    void credentialsArePrivateAndNeverOverwritten() throws IOException {
        Path file = keys.resolve("ours/server.pem");
        String before = Files.readString(file);

        assertThatThrownBy(() -> Credentials.create(keys.resolve("ours"), 1)).hasMessageContaining("already exists");

        assertThat(file).hasContent(before);
        assertThat(keys.resolve("ours/client.pem")).doesNotExist();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void missingCutOrDamagedFileIsNamed() throws IOException {
        String pem = Files.readString(keys.resolve("ours/server.pem"));
        for (Path file : List.of(
                keys.resolve("absent"),
                Files.writeString(keys.resolve("cut"), pem.substring(0, 300)),
                Files.writeString(keys.resolve("damaged"), pem.replace("\nMII", "\nAAA")))) {
            assertThatThrownBy(() -> rig.server(ANY_PORT, file))
                    .isInstanceOf(Failure.class)
                    .hasMessageContaining(file.toString());
        }
    }
}
