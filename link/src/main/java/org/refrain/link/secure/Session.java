package org.refrain.link.secure;

import java.security.GeneralSecurityException;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import org.refrain.common.frame.Bytes;

/**
 * The keys of one handshake, and the datagrams that are sealed under them. The header is the associated data.
 *
 * <pre>
 * | type 1 | receiver's index 3 | counter 3 | AES-256-GCM ciphertext | tag 16 |
 * </pre>
 */
final class Session {
    static final int TAG_BYTES = 16;

    private static final int INDEX = 1;
    private static final int COUNTER = 4;
    private static final int HEADER_BYTES = 7;
    private static final int NONCE_BYTES = 12;

    static final int OVERHEAD_BYTES = HEADER_BYTES + TAG_BYTES;
    /** A session ends before its counter wraps, so the counter is never truncated and no nonce is used twice. */
    static final int MAX_DATAGRAMS = 1 << 24;

    final int ownIndex;
    final long bornNs;

    private final int peerIndex;
    private final Handshake.Keys keys;
    // One for each key, because a cipher keeps the schedule of its last key.
    private final Cipher sealer = newCipher();
    private final Cipher opener = newCipher();
    private final ReplayFilter replays = new ReplayFilter();
    private final byte[] nonce = new byte[NONCE_BYTES];
    private int sent;

    Session(Handshake.Keys keys, int ownIndex, int peerIndex, long bornNs) {
        this.keys = keys;
        this.ownIndex = ownIndex;
        this.peerIndex = peerIndex;
        this.bornNs = bornNs;
    }

    static int index(byte[] datagram) {
        return u24(datagram, INDEX);
    }

    static int u24(byte[] bytes, int at) {
        return Bytes.u8(bytes, at) << 16 | Bytes.u16(bytes, at + 1);
    }

    static void put24(byte[] bytes, int at, int value) {
        bytes[at] = (byte) (value >> 16);
        Bytes.put16(bytes, at + 1, value);
    }

    /** Datagrams sealed in the busier direction. */
    int datagrams() {
        return Math.max(sent, replays.highest() + 1);
    }

    boolean canSeal() {
        return sent < MAX_DATAGRAMS;
    }

    /** Returns the datagram's length. */
    int seal(DatagramType type, byte[] payload, int offset, int length, byte[] datagram) {
        if (!canSeal()) {
            throw new IllegalStateException("the session has no nonce left");
        }
        datagram[0] = type.code;
        put24(datagram, INDEX, peerIndex);
        put24(datagram, COUNTER, sent++);
        try {
            sealer.init(Cipher.ENCRYPT_MODE, keys.sending(), nonceOf(datagram));
            sealer.updateAAD(datagram, 0, HEADER_BYTES);
            return HEADER_BYTES + sealer.doFinal(payload, offset, length, datagram, HEADER_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-GCM refused to seal", e);
        }
    }

    /** If it is accepted, {@code payload} holds all of it but its {@link #OVERHEAD_BYTES}. */
    Verdict open(byte[] datagram, int length, byte[] payload) {
        int counter = u24(datagram, COUNTER);
        if (!replays.isFresh(counter)) {
            return Verdict.STALE;
        }
        try {
            opener.init(Cipher.DECRYPT_MODE, keys.receiving(), nonceOf(datagram));
            opener.updateAAD(datagram, 0, HEADER_BYTES);
            opener.doFinal(datagram, HEADER_BYTES, length - HEADER_BYTES, payload, 0);
        } catch (AEADBadTagException forged) {
            return Verdict.UNAUTHENTIC;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-GCM refused to open", e);
        }
        replays.mark(counter);
        return Verdict.ACCEPTED;
    }

    /** Whether none that was sealed after this accepted datagram has arrived. */
    boolean isNewest(byte[] datagram) {
        return u24(datagram, COUNTER) == replays.highest();
    }

    private GCMParameterSpec nonceOf(byte[] datagram) {
        Bytes.put32(nonce, NONCE_BYTES - Integer.BYTES, u24(datagram, COUNTER));
        return new GCMParameterSpec(TAG_BYTES * Byte.SIZE, nonce);
    }

    private static Cipher newCipher() {
        try {
            return Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java has AES-GCM", e);
        }
    }
}
