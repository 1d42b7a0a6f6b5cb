package org.refrain.common.wire;

/** The runs of a payload that stored payloads also hold, in order and without overlap. Reused for each payload. */
public final class Copies {
    public static final int MAX_COUNT = 512;

    private final int[] starts = new int[MAX_COUNT];
    private final int[] lengths = new int[MAX_COUNT];
    private final int[] names = new int[MAX_COUNT];
    private final int[] offsets = new int[MAX_COUNT];
    private int count;

    public void clear() {
        count = 0;
    }

    public boolean isFull() {
        return count == MAX_COUNT;
    }

    /** Adds a run that starts at or after {@link #end()}, and joins it to the last if it carries straight on. */
    public void add(int start, int length, int name, int offset) {
        int last = count - 1;
        if (count > 0 && start == end() && name == names[last] && offset == offsets[last] + lengths[last]) {
            lengths[last] += length;
            return;
        }
        starts[count] = start;
        lengths[count] = length;
        names[count] = name;
        offsets[count++] = offset;
    }

    /** Takes back everything from {@code start} on, and a last run that this leaves shorter than {@code least}. */
    public void cutAt(int start, int least) {
        while (count > 0 && end() > start) {
            lengths[count - 1] = start - starts[count - 1];
            if (lengths[count - 1] < least) {
                count--;
            }
        }
    }

    public int count() {
        return count;
    }

    /** Where a run starts in the new payload. */
    public int start(int index) {
        return starts[index];
    }

    public int length(int index) {
        return lengths[index];
    }

    /** The stored payload that holds a run. */
    public int name(int index) {
        return names[index];
    }

    /** Where a run starts in the stored payload. */
    public int offset(int index) {
        return offsets[index];
    }

    /** Where the last run ends in the new payload, or 0. */
    public int end() {
        return count == 0 ? 0 : starts[count - 1] + lengths[count - 1];
    }

    /** Gathers the bytes that no run covers, and returns how many there are. */
    public int gatherLiterals(byte[] bytes, int start, int length, byte[] into) {
        int gathered = 0;
        int from = 0;
        for (int i = 0; i <= count; i++) {
            int to = i < count ? starts[i] : length;
            System.arraycopy(bytes, start + from, into, gathered, to - from);
            gathered += to - from;
            from = i < count ? to + lengths[i] : length;
        }
        return gathered;
    }
}
