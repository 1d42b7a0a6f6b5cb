package org.refrain.common.frame;

import java.util.Arrays;
import java.util.Objects;

/** A reusable buffer that holds one Ethernet frame, from the destination address on, without the FCS. */
public final class Frame {
    public static final long NO_RECEIPT = -1;

    private final byte[] bytes;
    private int length;
    private long receipt = NO_RECEIPT;

    public Frame(int capacity) {
        bytes = new byte[capacity];
    }

    public static Frame copyOf(byte[] content) {
        return new Frame(content.length).set(content, 0, content.length);
    }

    /** The backing array. The frame starts at index 0. */
    public byte[] bytes() {
        return bytes;
    }

    public int length() {
        return length;
    }

    /** Declares that the backing array holds a new frame of this length. */
    public Frame setLength(int newLength) {
        length = Objects.checkIndex(newLength, bytes.length + 1);
        receipt = NO_RECEIPT;
        return this;
    }

    public Frame set(byte[] source, int offset, int newLength) {
        System.arraycopy(source, offset, bytes, 0, newLength);
        return setLength(newLength);
    }

    public Frame set(Frame other) {
        return set(other.bytes, 0, other.length);
    }

    /** What a port hands back to the sender if the kernel refuses this frame, so that its payload is unlearned. */
    public long receipt() {
        return receipt;
    }

    public void setReceipt(long newReceipt) {
        receipt = newReceipt;
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, length);
    }
}
