package org.refrain.common.dictionary;

import java.util.Arrays;
import java.util.function.Predicate;
import org.refrain.common.Internal;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.settings.StorePolicy;

/**
 * The steps by which a frame's payload reaches the dictionary: classify, name, admit, append. Both ends run them on the
 * same frames, which keeps their dictionaries alike without a word between them.
 */
public final class Intake {
    /** How the current payload relates to what is stored under its name. */
    public enum Sighting {
        NEW,
        REPEAT,
        /** Another fingerprint begins with the same name. */
        NAMESAKE,
        /** Other bytes have the same whole fingerprint. */
        COLLISION
    }

    private static final int SIGHTING_BITS = 20;

    private final Dictionary dictionary;
    private final StorePolicy policy;
    private final Predicate<Frame> excluded;
    private final Fingerprint fingerprint;
    private final Layout layout = new Layout();
    private final byte[] scratch = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    /** A name's lower 28 bits and its count of sightings. A newcomer takes the slot. */
    private final int[] sightings;

    private byte[] bytes = scratch;
    private int start;
    private int length;
    private boolean quick;
    private long entry = Dictionary.NONE;

    public Intake(Dictionary dictionary, StorePolicy policy) {
        this.dictionary = dictionary;
        this.policy = policy;
        excluded = policy.exclude().newMatcher();
        fingerprint = dictionary.useDigest(policy.digest());
        sightings = new int[policy.admitAfter() > 1 ? 1 << SIGHTING_BITS : 0];
    }

    /** Makes this the current frame, and returns whether it has a payload of a size worth storing. */
    public boolean classify(Frame frame) {
        boolean parsed = layout.parse(frame, policy.anyProtocol());
        select(frame.bytes(), layout.payloadStart(), layout.payloadLength(), false);
        // The shortest frames cannot shrink, and their padding differs between the ends.
        return parsed
                && frame.length() > Ethernet.MIN_FRAME_BYTES
                && frame.length() <= Dictionary.MAX_PAYLOAD_BYTES
                && layout.payloadLength() >= policy.minPayload();
    }

    /** Makes these bytes the current payload. With {@code quickNames}, a quick hash may stand in for MD5. */
    @Internal
    public void select(byte[] within, int payloadStart, int payloadLength, boolean quickNames) {
        bytes = within;
        start = payloadStart;
        length = payloadLength;
        quick = quickNames && allowsQuickHash(length);
    }

    /** Appends the current payload, however often it was seen, after {@link #lookUp}. Returns its entry. */
    @Internal
    public long append() {
        return dictionary.append(fingerprint.high(), fingerprint.low(), bytes, start, length);
    }

    public boolean isExcluded(Frame frame) {
        return excluded.test(frame);
    }

    /** Names the current payload and compares it with the entry of that name. */
    public Sighting lookUp() {
        nameCurrent();
        entry = dictionary.find(fingerprint.name());
        if (entry == Dictionary.NONE) {
            return Sighting.NEW;
        }
        if (!dictionary.hasFingerprint(entry, fingerprint.high(), fingerprint.low())) {
            return Sighting.NAMESAKE;
        }
        if (dictionary.holds(entry, bytes, start, length)) {
            return Sighting.REPEAT;
        }
        boolean intact = isIntact(entry);
        nameCurrent();
        return intact ? Sighting.COLLISION : Sighting.NEW;
    }

    /** Appends the current payload if it has been seen often enough. Returns its entry, or NONE. */
    public long store() {
        if (entry == Dictionary.NONE && !admit(fingerprint.name())) {
            return Dictionary.NONE;
        }
        return append();
    }

    /** Appends a payload that arrived outside its frame, and returns its entry. */
    public long storeRepair(byte[] payload, int payloadLength) {
        fingerprint.of(payload, 0, payloadLength);
        return dictionary.append(fingerprint.high(), fingerprint.low(), payload, 0, payloadLength);
    }

    /** The same, for a payload that may have got its name in a bundle. */
    @Internal
    public long storeRepair(int name, byte[] payload, int payloadLength) {
        if (allowsQuickHash(payloadLength)
                && fingerprint.ofQuickHash(payload, 0, payloadLength).name() == name) {
            return dictionary.append(fingerprint.high(), fingerprint.low(), payload, 0, payloadLength);
        }
        return storeRepair(payload, payloadLength);
    }

    /** Appends a stored payload again, so that it stays. Returns the new entry. */
    public long renew(long old) {
        int successor = dictionary.successor(old);
        int oldLength = dictionary.read(old, scratch, 0);
        long renewed = dictionary.append(
                dictionary.fingerprintHigh(old), dictionary.fingerprintLow(old), scratch, 0, oldLength);
        dictionary.setSuccessor(renewed, successor);
        return renewed;
    }

    /** Whether an entry's bytes still have its fingerprint. Overwrites {@link #fingerprint()}. */
    public boolean isIntact(long stored) {
        int storedLength = dictionary.read(stored, scratch, 0);
        return (allowsQuickHash(storedLength) && isOf(stored, fingerprint.ofQuickHash(scratch, 0, storedLength)))
                || isOf(stored, fingerprint.of(scratch, 0, storedLength));
    }

    /** Both ends count sightings from the start of their session. */
    public void forgetSightings() {
        Arrays.fill(sightings, 0);
    }

    public Layout layout() {
        return layout;
    }

    public Fingerprint fingerprint() {
        return fingerprint;
    }

    /** What {@link #lookUp} found under the payload's name, or NONE. */
    public long entry() {
        return entry;
    }

    private void nameCurrent() {
        if (quick) {
            fingerprint.ofQuickHash(bytes, start, length);
        } else {
            fingerprint.of(bytes, start, length);
        }
    }

    /** The scheme {@code packet} keeps its digest: it has no search, which would find a payload under its other name. */
    private boolean allowsQuickHash(int payloadLength) {
        return policy.anyProtocol() && fingerprint.allowsQuickHash(payloadLength);
    }

    private boolean isOf(long stored, Fingerprint computed) {
        return dictionary.hasFingerprint(stored, computed.high(), computed.low());
    }

    private boolean admit(int name) {
        if (sightings.length == 0) {
            return true;
        }
        int slot = name >>> (Integer.SIZE - SIGHTING_BITS);
        int before = (sightings[slot] & ~0xF) == name << 4 ? sightings[slot] & 0xF : 0;
        int count = Math.min(before + 1, policy.admitAfter());
        sightings[slot] = name << 4 | count;
        return count == policy.admitAfter();
    }
}
