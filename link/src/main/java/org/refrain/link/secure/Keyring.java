package org.refrain.link.secure;

import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.refrain.common.settings.SharedKey;

/**
 * Finds which of a listener's many peers a datagram is for, in constant time and with no cryptography. It vouches for
 * nothing: the peer's {@link Responder} does. Any thread may look up while another adds and removes keys.
 *
 * @param <P> whatever holds a peer's responder
 */
public final class Keyring<P> {
    static final int SLOTS = 1 << 16;

    /** Half of the slots stay empty, so that a free one is soon found. */
    public static final int MAX_KEYS = SLOTS / 2;

    private final SecureRandom random;
    private final Map<Long, Entry<P>> byKeyId = new ConcurrentHashMap<>();
    private final AtomicReferenceArray<@Nullable P> bySlot = new AtomicReferenceArray<>(SLOTS);

    private record Entry<P>(P peer, int slot) {}

    public Keyring(SecureRandom random) {
        this.random = random;
    }

    /** Why {@link #find} gave no peer for this datagram. */
    public static Verdict verdictOnStranger(byte[] datagram, int length) {
        DatagramType type = DatagramType.of(datagram, length);
        if (type == null || type.isOnlyForInitiator()) {
            return Verdict.MALFORMED;
        }
        return type == DatagramType.INITIATION ? Verdict.UNKNOWN_KEY : Verdict.STALE;
    }

    /**
     * Admits a key that is not yet {@linkplain #holderOf held}, up to {@link #MAX_KEYS}.
     *
     * @param newPeer makes the peer, given the slot for its responder
     */
    public synchronized P add(SharedKey key, IntFunction<P> newPeer) {
        long keyId = TunnelKey.idOf(key);
        if (byKeyId.containsKey(keyId) || byKeyId.size() == MAX_KEYS) {
            throw new IllegalStateException("the key is already held, or the keyring is full");
        }
        // A random slot tells an onlooker nothing about the fleet's size or order.
        int slot = random.nextInt(SLOTS);
        while (bySlot.get(slot) != null) {
            slot = random.nextInt(SLOTS);
        }
        P peer = newPeer.apply(slot);
        bySlot.set(slot, peer);
        byKeyId.put(keyId, new Entry<>(peer, slot));
        return peer;
    }

    /** No datagram finds the key's peer after this. */
    public synchronized void remove(SharedKey key) {
        Entry<P> entry = byKeyId.remove(TunnelKey.idOf(key));
        if (entry != null) {
            bySlot.set(entry.slot(), null);
        }
    }

    public @Nullable P holderOf(SharedKey key) {
        return holderOf(TunnelKey.idOf(key));
    }

    public @Nullable P find(byte[] datagram, int length) {
        DatagramType type = DatagramType.of(datagram, length);
        if (type == null || type.isOnlyForInitiator()) {
            return null;
        }
        return type == DatagramType.INITIATION
                ? holderOf(Initiation.keyId(datagram))
                : bySlot.get(Session.index(datagram) >> Byte.SIZE);
    }

    private @Nullable P holderOf(long keyId) {
        Entry<P> entry = byKeyId.get(keyId);
        return entry == null ? null : entry.peer();
    }
}
