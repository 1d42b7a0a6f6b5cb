package org.refrain.endhost.credentials;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.refrain.common.Failure;

/** A P-256 key and its self-signed certificate, in Base64. Java reads and checks X.509, but has no API that writes it. */
record Identity(String name, String privateKey, String certificate) {
    static final String NAME_PREFIX = "refrain ";

    private static final int INTEGER = 0x02;
    private static final int BIT_STRING = 0x03;
    private static final int UTF8_STRING = 0x0C;
    private static final int UTC_TIME = 0x17;
    private static final int GENERALIZED_TIME = 0x18;
    private static final int SEQUENCE = 0x30;
    private static final int SET = 0x31;
    private static final byte[] VERSION_3 = HexFormat.of().parseHex("a003020102");
    private static final byte[] ECDSA_WITH_SHA256 = HexFormat.of().parseHex("300a06082a8648ce3d040302");
    private static final byte[] COMMON_NAME = HexFormat.of().parseHex("0603550403");

    static Identity generate(String name) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            KeyPair keys = generator.generateKeyPair();
            byte[] statement = statement(name, keys.getPublic().getEncoded());
            Signature signer = Signature.getInstance("SHA256withECDSA");
            signer.initSign(keys.getPrivate());
            signer.update(statement);
            byte[] certificate =
                    der(SEQUENCE, statement, ECDSA_WITH_SHA256, der(BIT_STRING, new byte[1], signer.sign()));
            return new Identity(name, base64(keys.getPrivate().getEncoded()), base64(certificate));
        } catch (GeneralSecurityException e) {
            throw new Failure("this Java runtime cannot make P-256 keys: " + e.getMessage(), "use OpenJDK 17 or later");
        }
    }

    /** RFC 5280's TBSCertificate. It never expires: trust ends when the other end's file stops listing it. */
    private static byte[] statement(String name, byte[] publicKey) {
        byte[] subject = der(SEQUENCE, der(SET, der(SEQUENCE, COMMON_NAME, text(UTF8_STRING, NAME_PREFIX + name))));
        byte[] validity = der(SEQUENCE, text(UTC_TIME, "700101000000Z"), text(GENERALIZED_TIME, "99991231235959Z"));
        byte[] serial = der(INTEGER, new byte[] {1}, new SecureRandom().generateSeed(15));
        return der(SEQUENCE, VERSION_3, serial, ECDSA_WITH_SHA256, subject, validity, subject, publicKey);
    }

    private static String base64(byte[] der) {
        return Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    }

    private static byte[] text(int tag, String value) {
        return der(tag, value.getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0xFF) {
            out.write(0x82);
            out.write(length >> 8);
        } else if (length > 0x7F) {
            out.write(0x81);
        }
        out.write(length);
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }
}
