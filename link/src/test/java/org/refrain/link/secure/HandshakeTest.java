package org.refrain.link.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.TestFrames.hex;

import com.southernstorm.noise.protocol.DHState;
import com.southernstorm.noise.protocol.HandshakeState;
import javax.crypto.SecretKey;
import org.junit.jupiter.api.Test;

/** The vector for Noise_KK_25519_AESGCM_SHA256 of Cacophony, another implementation of Noise, as noise-c republishes it. */
class HandshakeTest {
    private static final byte[] PROLOGUE = hex("4a6f686e2047616c74");

    private final DHState initiatorPair =
            Handshake.keyPair(hex("e61ef9919cde45dd5f82166404bd08e38bceb5dfdfded0a34c8df7ed542214d1"));
    private final DHState responderPair =
            Handshake.keyPair(hex("4a3acbfdb163dec651dfa3194dece676d437029c62a408b4c5ea9114246e4893"));

    @Test
    void passesThePublishedVector() {
        Handshake initiator = new Handshake(
                HandshakeState.INITIATOR,
                initiatorPair,
                responderPair,
                hex("893e28b9dc6ca8d611ab664754b8ceb7bac5117349a4439a6b0569da977c464a"),
                PROLOGUE);
        Handshake responder = new Handshake(
                HandshakeState.RESPONDER,
                responderPair,
                initiatorPair,
                hex("bbdb4cdbd309f1a1f2e1456967fe288cadd6f712d65dc7b7793d5e63da6b375b"),
                PROLOGUE);

        assertMessage(
                initiator,
                responder,
                "4c756477696720766f6e204d69736573",
                "ca35def5ae56cec33dc2036731ab14896bc4c75dbb07a61f879f8e3afa4c7944"
                        + "8564738a841228e693caeec4c497a8bd562231c3e51a1f03c4fd45dfe3a67870");
        assertMessage(
                responder,
                initiator,
                "4d757272617920526f746862617264",
                "95ebc60d2b1fa672c1f46a8aa265ef51bfe38e7ccb39ec5be34069f144808843"
                        + "b94504c4d83506f5dd2568b68490eba8ed6f9cf2cca194a273c56d7ae3c558");

        Handshake.Keys keys = initiator.finish();
        assertThat(responder.finish()).isEqualTo(new Handshake.Keys(keys.receiving(), keys.sending()));
        assertKeyStream(keys.sending(), "462e20412e20486179656b", "6a5c10a201d4e3a08f79f6");
        assertKeyStream(keys.receiving(), "4361726c204d656e676572", "4e8a1bf06926fdd74e2f51");
    }

    private static void assertMessage(Handshake writer, Handshake reader, String payload, String expected) {
        byte[] message = new byte[expected.length() / 2];
        writer.write(hex(payload), message, 0);

        assertThat(message).isEqualTo(hex(expected));
        assertThat(reader.read(message, 0, payload.length() / 2)).isEqualTo(hex(payload));
    }

    /** A session's key is the key stream that the vector's first transport message in that direction was sealed with. */
    private static void assertKeyStream(SecretKey key, String payload, String ciphertext) {
        byte[] sealed = hex(payload);
        for (int i = 0; i < sealed.length; i++) {
            sealed[i] ^= key.getEncoded()[i];
        }
        assertThat(sealed).isEqualTo(hex(ciphertext));
    }
}
