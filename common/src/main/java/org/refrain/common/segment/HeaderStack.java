package org.refrain.common.segment;

/** The headers of a frame that state a length or a checksum, from the outside in. Segmentation rewrites them. */
public final class HeaderStack {
    public static final int CAPACITY = 8;

    /** A UDP header follows its IP header in the stack. */
    public enum Kind {
        IPV4,
        IPV6,
        UDP,
        GRE,
        GTP,
        PPPOE
    }

    private final Kind[] kinds = new Kind[CAPACITY];
    private final int[] offsets = new int[CAPACITY];
    private int size;

    public void clear() {
        size = 0;
    }

    public void add(Kind kind, int offset) {
        kinds[size] = kind;
        offsets[size++] = offset;
    }

    public int size() {
        return size;
    }

    public Kind kind(int index) {
        return kinds[index];
    }

    public int offset(int index) {
        return offsets[index];
    }
}
