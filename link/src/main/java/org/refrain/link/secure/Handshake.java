package org.refrain.link.secure;

import com.southernstorm.noise.protocol.CipherState;
import com.southernstorm.noise.protocol.CipherStatePair;
import com.southernstorm.noise.protocol.DHState;
import com.southernstorm.noise.protocol.HandshakeState;
import com.southernstorm.noise.protocol.Noise;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.BadPaddingException;
import javax.crypto.SecretKey;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** One end of one run of Noise's KK pattern, which has two messages. The library does all of the cryptography. */
final class Handshake {
    static final String PROTOCOL = "Noise_KK_25519_AESGCM_SHA256";
    static final int KEY_BYTES = 32;
    /** What a message adds to its payload: an ephemeral key and a tag. */
    static final int OVERHEAD_BYTES = KEY_BYTES + Session.TAG_BYTES;

    record Keys(SecretKey sending, SecretKey receiving) {}

    private final HandshakeState noise;

    /** Erases {@code ephemeral}, which is the private key for this run alone. */
    Handshake(int role, DHState own, DHState other, byte[] ephemeral, byte[] prologue) {
        try {
            noise = new HandshakeState(PROTOCOL, role);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("the library lacks " + PROTOCOL, e);
        }
        byte[] otherPublic = new byte[KEY_BYTES];
        other.getPublicKey(otherPublic, 0);
        noise.getLocalKeyPair().copyFrom(own);
        noise.getRemotePublicKey().setPublicKey(otherPublic, 0);
        noise.getFixedEphemeralKey().setPrivateKey(ephemeral, 0);
        Arrays.fill(ephemeral, (byte) 0);
        noise.setPrologue(prologue, 0, prologue.length);
        noise.start();
    }

    static Handshake asInitiator(TunnelKey key, byte[] prologue, SecureRandom random) {
        return new Handshake(
                HandshakeState.INITIATOR, key.initiatorPair(), key.responderPair(), ephemeral(random), prologue);
    }

    static Handshake asResponder(TunnelKey key, byte[] prologue, SecureRandom random) {
        return new Handshake(
                HandshakeState.RESPONDER, key.responderPair(), key.initiatorPair(), ephemeral(random), prologue);
    }

    static DHState keyPair(byte[] privateKey) {
        try {
            DHState pair = Noise.createDH("25519");
            pair.setPrivateKey(privateKey, 0);
            return pair;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("the library lacks Curve25519", e);
        }
    }

    void write(byte[] payload, byte[] datagram, int at) {
        try {
            noise.writeMessage(datagram, at, payload, 0, payload.length);
        } catch (ShortBufferException e) {
            throw new IllegalArgumentException("no room for a handshake message", e);
        }
    }

    /** The message's payload, or null if the message is not authentic, which ends this run. */
    byte @Nullable [] read(byte[] datagram, int at, int payloadBytes) {
        byte[] payload = new byte[payloadBytes];
        try {
            noise.readMessage(datagram, at, OVERHEAD_BYTES + payloadBytes, payload, 0);
            return payload;
        } catch (BadPaddingException | ShortBufferException unauthentic) {
            abandon();
            return null;
        }
    }

    /** Ends the run after its second message, and erases its secrets. */
    Keys finish() {
        CipherStatePair pair = noise.split();
        Keys keys = new Keys(export(pair.getSender()), export(pair.getReceiver()));
        pair.destroy();
        abandon();
        return keys;
    }

    void abandon() {
        noise.destroy();
    }

    /**
     * The library keeps its keys to itself, and its AES-GCM lacks the CPU's help. So a key for the JDK is drawn as Noise's
     * REKEY draws one: by encrypting zeros, in the cipher's only message.
     */
    private static SecretKey export(CipherState cipher) {
        byte[] block = new byte[KEY_BYTES + Session.TAG_BYTES];
        try {
            cipher.encryptWithAd(null, block, 0, block, 0, KEY_BYTES);
            return new SecretKeySpec(block, 0, KEY_BYTES, "AES");
        } catch (ShortBufferException e) {
            throw new IllegalStateException("no room for a key", e);
        } finally {
            Arrays.fill(block, (byte) 0);
        }
    }

    private static byte[] ephemeral(SecureRandom random) {
        byte[] privateKey = new byte[KEY_BYTES];
        random.nextBytes(privateKey);
        return privateKey;
    }
}
