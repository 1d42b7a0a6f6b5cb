package org.refrain.node.queue;

import java.util.Arrays;
import org.refrain.common.flow.TrafficClass;
import org.refrain.common.frame.Frame;

/** Fixed memory for waiting frames of any length. A frame is a chain of chunks, and its handle is the first of them. */
final class FrameStore {
    static final int NONE = -1;

    private static final int CHUNK_BYTES = 256;
    /** A chunk, and its place in each of the other arrays. */
    private static final int CHUNK_COST_BYTES = CHUNK_BYTES + 4 * Integer.BYTES + Long.BYTES + 1;

    private final byte[] chunks;
    private final int[] nextChunks;
    private final int[] nextFrames;
    private final int[] lengths;
    private final int[] flowHashes;
    private final long[] arrivalsNs;
    private final boolean[] urgent;
    private int firstFree;
    private int freeChunks;
    private int frames;

    FrameStore(int memoryBytes) {
        freeChunks = memoryBytes / CHUNK_COST_BYTES;
        chunks = new byte[freeChunks * CHUNK_BYTES];
        nextChunks = new int[freeChunks];
        nextFrames = new int[freeChunks];
        lengths = new int[freeChunks];
        flowHashes = new int[freeChunks];
        arrivalsNs = new long[freeChunks];
        urgent = new boolean[freeChunks];
        Arrays.setAll(nextChunks, chunk -> chunk + 1);
    }

    static int chunksFor(int length) {
        return Math.max(1, (length + CHUNK_BYTES - 1) / CHUNK_BYTES);
    }

    boolean hasRoomFor(int length) {
        return chunksFor(length) <= freeChunks;
    }

    /** Copies a frame for which there is room, and returns its handle. */
    int put(Frame frame, int flowHash, TrafficClass trafficClass, long nowNs) {
        int handle = firstFree;
        int count = chunksFor(frame.length());
        for (int at = 0; at < count * CHUNK_BYTES; at += CHUNK_BYTES) {
            int length = Math.min(CHUNK_BYTES, frame.length() - at);
            System.arraycopy(frame.bytes(), at, chunks, firstFree * CHUNK_BYTES, length);
            firstFree = nextChunks[firstFree];
        }
        freeChunks -= count;
        frames++;
        nextFrames[handle] = NONE;
        lengths[handle] = frame.length();
        flowHashes[handle] = flowHash;
        arrivalsNs[handle] = nowNs;
        urgent[handle] = trafficClass == TrafficClass.URGENT;
        return handle;
    }

    Frame read(int handle, Frame into) {
        int chunk = handle;
        for (int at = 0; at < lengths[handle]; at += CHUNK_BYTES) {
            int length = Math.min(CHUNK_BYTES, lengths[handle] - at);
            System.arraycopy(chunks, chunk * CHUNK_BYTES, into.bytes(), at, length);
            chunk = nextChunks[chunk];
        }
        return into.setLength(lengths[handle]);
    }

    void free(int handle) {
        int count = chunksFor(lengths[handle]);
        int last = handle;
        for (int i = 1; i < count; i++) {
            last = nextChunks[last];
        }
        nextChunks[last] = firstFree;
        firstFree = handle;
        freeChunks += count;
        frames--;
    }

    void link(int handle, int follower) {
        nextFrames[handle] = follower;
    }

    int follower(int handle) {
        return nextFrames[handle];
    }

    int length(int handle) {
        return lengths[handle];
    }

    int flowHash(int handle) {
        return flowHashes[handle];
    }

    long arrivalNs(int handle) {
        return arrivalsNs[handle];
    }

    TrafficClass trafficClass(int handle) {
        return urgent[handle] ? TrafficClass.URGENT : TrafficClass.NORMAL;
    }

    int size() {
        return frames;
    }
}
