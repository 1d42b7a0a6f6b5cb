package org.refrain.endhost.credentials;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.PrivateFile;
import org.refrain.common.settings.Limits;

/** One end's PEM file: its private key, its own certificate, and then the certificates of the ends that it accepts. */
public final class Credentials {
    public static final int MAX_CLIENTS = 1000;

    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final String KEY = "PRIVATE KEY";
    private static final String CERTIFICATE = "CERTIFICATE";
    private static final String CURE = "use a file that 'refrain proxy credentials' made";

    private Credentials() {}

    /** Writes the files of one server and its clients, readable by their owner alone. The server's comes first. */
    public static List<Path> create(Path folder, int clientCount) {
        Limits.require("--clients", clientCount, 1, MAX_CLIENTS);
        Identity server = Identity.generate("server");
        List<Identity> clients = IntStream.rangeClosed(1, clientCount)
                .mapToObj(number -> Identity.generate(clientCount == 1 ? "client" : "client-" + number))
                .toList();
        Map<Path, String> files = new LinkedHashMap<>();
        files.put(folder.resolve("server.pem"), format(server, clients));
        clients.forEach(client -> files.put(folder.resolve(client.name() + ".pem"), format(client, List.of(server))));
        for (Path file : files.keySet()) {
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new Failure(file + " already exists", "choose another folder, or remove the old credentials");
            }
        }
        files.forEach(Credentials::writePrivately);
        return List.copyOf(files.keySet());
    }

    /** TLS 1.3 that presents this end's certificate and demands one of the accepted ones. */
    public static SslContext load(Path file, boolean server) {
        String pem = read(file);
        try {
            List<byte[]> keys = blocks(pem, KEY);
            List<X509Certificate> certificates = certificates(pem);
            if (keys.size() != 1 || certificates.size() < 2) {
                throw new Failure(file + " does not hold a key, its certificate and the other end's certificate", CURE);
            }
            String own = server ? "server" : "client";
            if (certificates
                    .get(0)
                    .getSubjectX500Principal()
                    .getName()
                    .startsWith("CN=" + Identity.NAME_PREFIX + (server ? "client" : "server"))) {
                throw Failure.usage(file + " is the other end's file", "give this end " + own + ".pem");
            }
            PrivateKey key = KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
            SslContextBuilder builder = server
                    ? SslContextBuilder.forServer(key, certificates.get(0)).clientAuth(ClientAuth.REQUIRE)
                    : SslContextBuilder.forClient().keyManager(key, certificates.get(0));
            return builder.trustManager(new UnlistedTrust(certificates.subList(1, certificates.size())))
                    // The certificate itself is pinned, so the server may have any name or address.
                    .endpointIdentificationAlgorithm(null)
                    .sslProvider(SslProvider.JDK)
                    .protocols("TLSv1.3")
                    .build();
        } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
            throw new Failure(file + " holds a damaged key or certificate", "copy it again, or " + CURE);
        }
    }

    private static String format(Identity own, List<Identity> accepted) {
        return "Refrain proxy credentials of " + own.name() + ". Keep this file secret.\n"
                + block(KEY, own.privateKey())
                + block(CERTIFICATE, own.certificate())
                + accepted.stream()
                        .map(other -> "\nAccepts " + other.name() + ":\n" + block(CERTIFICATE, other.certificate()))
                        .collect(Collectors.joining());
    }

    private static String block(String label, String base64) {
        return "-----BEGIN " + label + "-----\n" + base64 + "\n-----END " + label + "-----\n";
    }

    private static List<byte[]> blocks(String pem, String label) {
        Matcher block =
                Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END").matcher(pem);
        return block.results()
                .map(found -> Base64.getMimeDecoder().decode(found.group(1)))
                .toList();
    }

    private static List<X509Certificate> certificates(String pem) throws GeneralSecurityException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<X509Certificate> certificates = new ArrayList<>();
        for (byte[] der : blocks(pem, CERTIFICATE)) {
            certificates.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der)));
        }
        return certificates;
    }

    private static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_FILE_BYTES), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw FileFailure.reading(file, e);
        }
    }

    private static void writePrivately(Path file, String text) {
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            PrivateFile.create(file);
            Files.writeString(file, text);
        } catch (IOException e) {
            throw FileFailure.writing(file, e);
        }
    }
}
