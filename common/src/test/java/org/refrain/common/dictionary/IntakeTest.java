package org.refrain.common.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.StorePolicy;

class IntakeTest {
    /** The sample in docs/link.md. */
    private static final String QUICK_HASH = "b186f7170d272b24646012d22d16d7f7";

    @AutoClose
    private final Dictionary dictionary = Dictionary.inMemory(1 << 20);

    private final Intake intake = new Intake(dictionary, StorePolicy.defaultFor(Scheme.MATCH));
    private final byte[] payload = counting(100);

    @Test
    void aBundlesPayloadIsNamedByTheQuickHash() {
        assertThat(fingerprintInBundle(intake, payload)).isEqualTo(QUICK_HASH);
    }

    @Test
    void theSchemePacketAndSha256AndShortPayloadsKeepTheirDigest() {
        byte[] tooShort = counting(31);
        StorePolicy sha256 = new StorePolicy(true, 32, Digest.SHA256, 1, PacketFilter.NOTHING);

        assertThat(fingerprintInBundle(intake, tooShort)).isEqualTo(digest(Digest.MD5, tooShort));
        assertThat(fingerprintInBundle(new Intake(dictionary, StorePolicy.defaultFor(Scheme.PACKET)), payload))
                .isEqualTo(digest(Digest.MD5, payload));
        assertThat(fingerprintInBundle(new Intake(dictionary, sha256), payload))
                .isEqualTo(digest(Digest.SHA256, payload));
    }

    @Test
    void payloadsOfBothProtocolsShareADictionaryAndAreRepairedUnderTheirOwnNames() {
        fingerprintInBundle(intake, payload);
        long ofBundle = intake.append();
        intake.classify(Frame.copyOf(TestFrames.udpFrame(1, payload)));
        intake.lookUp();
        assertThat(hex(intake.fingerprint())).isEqualTo(digest(Digest.MD5, payload));
        long ofFrame = intake.store();

        for (long entry : new long[] {ofBundle, ofFrame}) {
            int name = dictionary.name(entry);
            assertThat(intake.isIntact(entry)).isTrue();
            assertThat(dictionary.name(intake.storeRepair(name, payload, payload.length)))
                    .isEqualTo(name);
            dictionary.region().putInt(entry + 50, 0);
            assertThat(intake.isIntact(entry)).isFalse();
        }
    }

    @Test
    void everyBitAndEveryLengthChangesTheName() {
        Set<String> names = new HashSet<>();
        for (int length = 32; length < 100; length++) {
            names.add(fingerprintInBundle(intake, new byte[length]).substring(0, 8));
        }
        for (int bit = 0; bit < 800; bit++) {
            byte[] oneBit = new byte[100];
            oneBit[bit / 8] = (byte) (1 << bit % 8);
            names.add(fingerprintInBundle(intake, oneBit).substring(0, 8));
        }
        assertThat(names).hasSize(68 + 800);
    }

    private static String fingerprintInBundle(Intake of, byte[] bytes) {
        of.select(bytes, 0, bytes.length, true);
        of.lookUp();
        return hex(of.fingerprint());
    }

    private static String hex(Fingerprint fingerprint) {
        return "%016x%016x".formatted(fingerprint.high(), fingerprint.low());
    }

    private static String digest(Digest digest, byte[] bytes) {
        return HexFormat.of().formatHex(digest.create().digest(bytes), 0, Fingerprint.BYTES);
    }

    private static byte[] counting(int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) i;
        }
        return bytes;
    }
}
