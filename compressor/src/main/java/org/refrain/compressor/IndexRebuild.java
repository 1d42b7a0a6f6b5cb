package org.refrain.compressor;

import org.refrain.common.dictionary.Dictionary;

/**
 * Indexes a dictionary that was opened with payloads in it, while frames already flow. It races with the forwarding
 * thread on purpose: the worst that a torn read or write yields is a candidate that the matcher then finds false.
 */
final class IndexRebuild implements Runnable {
    private static final long FIRST_BYTES = 128 << 20;

    private final Dictionary dictionary;
    private final Indexer indexer;
    private final long start;
    private final long end;
    private volatile boolean stopped;

    IndexRebuild(Dictionary dictionary, Indexer indexer) {
        this.dictionary = dictionary;
        this.indexer = indexer;
        start = dictionary.tail();
        end = dictionary.head();
    }

    @Override
    public synchronized void run() {
        // The newest payloads are the likeliest to repeat, so they come first, and again last to win their slots.
        if (end - start > FIRST_BYTES) {
            indexFrom(end - FIRST_BYTES);
        }
        indexFrom(start);
    }

    private void indexFrom(long first) {
        long position = first;
        while (position < end && !stopped) {
            long entry = dictionary.entryAt(position);
            if (entry != Dictionary.NONE && !dictionary.isWithheld(entry)) {
                indexer.add(entry);
            }
            position = Math.max(dictionary.nextPosition(position), dictionary.tail());
        }
    }

    /** Returns once the dictionary and the index are left alone for good. */
    void stop() {
        stopped = true;
        // This waits for a run in progress, and then has nothing to do.
        run();
    }
}
