package org.refrain.common.dictionary;

import java.security.MessageDigest;
import java.util.Objects;
import java.util.function.Function;
import org.refrain.common.Failure;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/**
 * Payloads in a circular log, found by name. The oldest leaves first, and a payload in use is kept by appending it
 * again, which gives least-recently-used order without links or fragmentation.
 *
 * <p>All state lives in the region, and none of it is trusted: damage there makes a lookup miss or returns wrong bytes
 * for the frame's check to catch, but never throws or loops. An <i>entry</i> is the address of a payload in the region,
 * valid until the next append. A <i>position</i> counts the bytes ever appended before it.
 *
 * <pre>
 * region: | state, 64 | name table | log, and room for its last record to overhang |
 * record: | position, 8 | fingerprint, 16 | successor, 4 | flags, 2 and length, 2 | payload, padded to 16 |
 * </pre>
 */
public final class Dictionary implements AutoCloseable {
    public static final long NONE = -1;
    public static final int MAX_PAYLOAD_BYTES = 16_383;
    public static final long MIN_CAPACITY = 64 << 10;
    public static final long MAX_CAPACITY = 1L << 40;

    private static final int HEAD = 0;
    private static final int TAIL = 8;
    private static final int ENTRIES = 16;
    private static final int IDENTITY = 24;
    private static final int DIGEST = 32;
    private static final int STATE_BYTES = 64;

    private static final int RECORD_HEADER_BYTES = 32;
    private static final int POSITION = -32;
    private static final int FINGERPRINT_HIGH = -24;
    private static final int FINGERPRINT_LOW = -16;
    private static final int SUCCESSOR = -8;
    private static final int FLAGS_AND_LENGTH = -4;
    private static final int WITHHELD = 1 << 16;
    private static final int SUPERSEDED = 1 << 17;

    private final Region region;
    private final long capacity;
    private final long logBytes;
    private final long logStart;
    private final NameTable names;
    private final Function<Digest, MessageDigest> digests;
    private long head;
    private long tail;
    private long entries;
    private long evictions;

    /** Opens what the region holds. A zeroed region is an empty dictionary. */
    public Dictionary(Region region, long capacity) {
        this(region, capacity, Digest::create);
    }

    /** With other hash functions, for simulations that need collisions. */
    public Dictionary(Region region, long capacity, Function<Digest, MessageDigest> digests) {
        this.region = region;
        this.capacity = capacity;
        this.digests = digests;
        logBytes = capacity & -NameTable.ALIGNMENT;
        logStart = STATE_BYTES + NameTable.footprint(capacity);
        names = new NameTable(region, STATE_BYTES, capacity);
        head = region.getLong(HEAD);
        tail = region.getLong(TAIL);
        entries = Math.max(0, region.getLong(ENTRIES));
        boolean aligned = (head | tail) % NameTable.ALIGNMENT == 0;
        if (!aligned || tail < 0 || head < tail || head - tail > logBytes || head > Long.MAX_VALUE / 2) {
            head = 0;
            clear();
        }
    }

    public static Dictionary inMemory(long capacity) {
        return new Dictionary(Region.allocateHuge(footprint(capacity)), capacity);
    }

    /** The size of the region that a dictionary needs. */
    public static long footprint(long capacity) {
        requireCapacity("--dictionary", capacity);
        return STATE_BYTES + NameTable.footprint(capacity) + capacity + recordBytes(MAX_PAYLOAD_BYTES);
    }

    /** Refuses a size that no dictionary can have, naming the option that gave it. */
    public static void requireCapacity(String option, long capacity) {
        if (capacity < MIN_CAPACITY || capacity > MAX_CAPACITY) {
            throw Failure.usage(option + " " + Units.formatBytes(capacity) + " is out of range", "use 64K to 1T");
        }
    }

    /** Returns the means to name payloads, after dropping any that were named by another digest. */
    public Fingerprint useDigest(Digest digest) {
        if (region.getLong(DIGEST) != digest.ordinal()) {
            clear();
            region.putLong(DIGEST, digest.ordinal());
        }
        return new Fingerprint(digests.apply(digest));
    }

    /** The newest entry of this name, or {@link #NONE}. */
    public long find(int name) {
        long entry = entryAt(names.get(name, head));
        return entry != NONE && name(entry) == name ? entry : NONE;
    }

    /** Where this name was last appended, or -1. The table remembers that for a while after the payload has left. */
    public long lastPosition(int name) {
        return names.get(name, head);
    }

    /** The entry at a position, or {@link #NONE} if no live record starts there. */
    public long entryAt(long position) {
        if (position < tail || position >= head) {
            return NONE;
        }
        long entry = address(position);
        return position(entry) == position ? entry : NONE;
    }

    /** The position of the record after this one, or the next place to look if this one is damaged. */
    public long nextPosition(long position) {
        long entry = entryAt(position);
        return Math.min(head, position + (entry == NONE ? NameTable.ALIGNMENT : recordBytes(length(entry))));
    }

    /** Stores a payload, in place of any other of the same name. */
    public long append(long fingerprintHigh, long fingerprintLow, byte[] bytes, int start, int length) {
        int size = recordBytes(Objects.checkIndex(length, MAX_PAYLOAD_BYTES + 1));
        int name = (int) (fingerprintHigh >>> Integer.SIZE);
        long replaced = find(name);
        if (replaced != NONE) {
            setFlag(replaced, SUPERSEDED, true);
            entries--;
        }
        while (head + size - tail > logBytes) {
            evictOldest();
        }
        // In this order, a process killed at any point leaves a log that makes sense.
        region.putLong(TAIL, tail);
        long entry = address(head);
        region.putLong(entry + POSITION, head);
        region.putLong(entry + FINGERPRINT_HIGH, fingerprintHigh);
        region.putLong(entry + FINGERPRINT_LOW, fingerprintLow);
        region.putInt(entry + SUCCESSOR, 0);
        region.putInt(entry + FLAGS_AND_LENGTH, length);
        region.write(entry, bytes, start, length);
        names.put(name, head);
        head += size;
        region.putLong(HEAD, head);
        region.putLong(ENTRIES, ++entries);
        return entry;
    }

    /** Forgets every payload, at once. */
    public void clear() {
        tail = head;
        entries = 0;
        setIdentity(0);
        region.putLong(HEAD, head);
        region.putLong(TAIL, tail);
        region.putLong(ENTRIES, 0);
    }

    public int name(long entry) {
        return (int) (fingerprintHigh(entry) >>> Integer.SIZE);
    }

    long fingerprintHigh(long entry) {
        return region.getLong(entry + FINGERPRINT_HIGH);
    }

    long fingerprintLow(long entry) {
        return region.getLong(entry + FINGERPRINT_LOW);
    }

    public boolean hasFingerprint(long entry, long high, long low) {
        return fingerprintHigh(entry) == high && fingerprintLow(entry) == low;
    }

    public long position(long entry) {
        return region.getLong(entry + POSITION);
    }

    public int length(long entry) {
        return region.getInt(entry + FLAGS_AND_LENGTH) & MAX_PAYLOAD_BYTES;
    }

    /** Copies a payload out and returns its length. */
    public int read(long entry, byte[] into, int at) {
        int length = length(entry);
        region.read(entry, into, at, length);
        return length;
    }

    public boolean holds(long entry, byte[] bytes, int start, int length) {
        return length(entry) == length && region.commonPrefix(entry, bytes, start, length) == length;
    }

    /** The name of the payload that followed this one in its flow. Only a hint. */
    public int successor(long entry) {
        return region.getInt(entry + SUCCESSOR);
    }

    public void setSuccessor(long entry, int name) {
        region.putInt(entry + SUCCESSOR, name);
    }

    /** Whether this entry must not serve a reference, because the other end may lack it or have other bytes. */
    public boolean isWithheld(long entry) {
        return (region.getInt(entry + FLAGS_AND_LENGTH) & WITHHELD) != 0;
    }

    public void setWithheld(long entry, boolean withheld) {
        setFlag(entry, WITHHELD, withheld);
    }

    /** The session in which this dictionary last had a twin, or 0. Twins may carry on after a restart. */
    public long identity() {
        return region.getLong(IDENTITY);
    }

    public void setIdentity(long identity) {
        region.putLong(IDENTITY, identity);
    }

    public Region region() {
        return region;
    }

    public long capacity() {
        return capacity;
    }

    /** The position that the next payload will get. */
    public long head() {
        return head;
    }

    public long tail() {
        return tail;
    }

    public void report(Counters counters) {
        counters.set(Counter.DICTIONARY_CAPACITY_BYTES, capacity);
        counters.set(Counter.DICTIONARY_USED_BYTES, head - tail);
        counters.set(Counter.DICTIONARY_ENTRIES, Math.max(0, entries));
        counters.set(Counter.EVICTIONS, evictions);
    }

    @Override
    public void close() {
        region.close();
    }

    private void evictOldest() {
        long entry = entryAt(tail);
        if (entry != NONE && (region.getInt(entry + FLAGS_AND_LENGTH) & SUPERSEDED) == 0) {
            entries--;
            evictions++;
        }
        tail = nextPosition(tail);
    }

    private void setFlag(long entry, int flag, boolean on) {
        int word = region.getInt(entry + FLAGS_AND_LENGTH);
        region.putInt(entry + FLAGS_AND_LENGTH, on ? word | flag : word & ~flag);
    }

    private long address(long position) {
        return logStart + position % logBytes + RECORD_HEADER_BYTES;
    }

    private static int recordBytes(int length) {
        return (RECORD_HEADER_BYTES + length + NameTable.ALIGNMENT - 1) & -NameTable.ALIGNMENT;
    }
}
