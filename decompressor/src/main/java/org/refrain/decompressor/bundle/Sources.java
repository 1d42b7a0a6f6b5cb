package org.refrain.decompressor.bundle;

import java.util.List;
import java.util.stream.IntStream;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.wire.Cursor;

/** The stored payloads that a bundle names. They are all looked up before any frame is rebuilt. */
final class Sources {
    private static final int KNOWN_FLAGS = 0x7F;

    private final Dictionary dictionary;
    private final int[] names = new int[Bundles.MAX_NAMES + Bundles.MAX_HISTORY];
    private final long[] entries = new long[names.length];
    private int count;
    private boolean missing;
    /** How many names the runs have brought up so far, and which of them the last run had. */
    private int named;

    private int current;

    Sources(Dictionary dictionary) {
        this.dictionary = dictionary;
    }

    /** Reads past the bundle's runs, and returns whether they are well formed. */
    boolean scan(ArrivedBundle bundle, Cursor in) {
        count = 0;
        missing = false;
        for (int i = 0; i < bundle.count; i++) {
            boolean more = (bundle.headers.get(i).callerBits() & Bundles.HAS_RUNS) != 0;
            while (more) {
                int flags = in.u8();
                if (!scanSource(flags, in) || !skipNumbers(flags, in)) {
                    return false;
                }
                more = (flags & Bundles.LAST_RUN) == 0;
            }
        }
        return true;
    }

    /** Reads the list of a history into {@code history}, and returns its length, or -1 if it is malformed. */
    int readHistory(Cursor in, long[] history) {
        int counts = in.u8();
        int listed = counts >> 4;
        int ofRuns = counts & Bundles.MAX_HISTORY;
        if (ofRuns > count) {
            return -1;
        }
        System.arraycopy(entries, count - ofRuns, history, listed, ofRuns);
        for (int i = 0; i < listed; i++) {
            history[i] = add(in.i32());
        }
        return listed + ofRuns;
    }

    void rewind() {
        named = 0;
    }

    /** Reads a run's source again, once the scan has passed, and returns its entry. */
    long next(int flags, Cursor in) {
        if ((flags & Bundles.SOURCE_MASK) == Bundles.NEW_SOURCE) {
            in.i32();
            current = named++;
        } else if ((flags & Bundles.SOURCE_MASK) == Bundles.EARLIER_SOURCE) {
            current = named - 1 - in.u8();
        }
        return entries[current];
    }

    boolean isEmpty() {
        return count == 0;
    }

    boolean hasMissing() {
        return missing;
    }

    List<Integer> all() {
        return IntStream.of(names).limit(count).distinct().boxed().toList();
    }

    List<Integer> missing() {
        return IntStream.range(0, count)
                .filter(i -> entries[i] == Dictionary.NONE)
                .mapToObj(i -> names[i])
                .distinct()
                .toList();
    }

    private boolean scanSource(int flags, Cursor in) {
        return switch (flags & Bundles.SOURCE_MASK) {
            case Bundles.SAME_SOURCE -> count > 0;
            case Bundles.EARLIER_SOURCE -> in.u8() < count;
            case Bundles.NEW_SOURCE -> {
                boolean room = count < Bundles.MAX_NAMES;
                if (room) {
                    add(in.i32());
                }
                yield room;
            }
            default -> false;
        };
    }

    private static boolean skipNumbers(int flags, Cursor in) {
        for (int i = 0; i < Bundles.numbersInRun(flags); i++) {
            in.number();
        }
        return !in.isOverrun() && (flags & ~KNOWN_FLAGS) == 0 && (flags & Bundles.OFFSET_MASK) != Bundles.OFFSET_MASK;
    }

    private long add(int name) {
        names[count] = name;
        entries[count] = dictionary.find(name);
        missing |= entries[count] == Dictionary.NONE;
        return entries[count++];
    }
}
