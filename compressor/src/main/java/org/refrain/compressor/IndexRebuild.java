package org.refrain.compressor;

import org.refrain.common.dictionary.Dictionary;

/**
 * Indexes a dictionary that was opened with payloads in it, while frames already flow. It races with the forwarding
 * thread on purpose: the worst that a torn read or write yields is a lead that the matcher then finds false.
 */
final class IndexRebuild implements Runnable {
    private final Dictionary dictionary;
    private final Indexer indexer;
    private final long end;
    private long position;
    private volatile boolean stopped;

    IndexRebuild(Dictionary dictionary, Indexer indexer) {
        this.dictionary = dictionary;
        this.indexer = indexer;
        position = dictionary.tail();
        end = dictionary.head();
    }

    @Override
    public synchronized void run() {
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
        synchronized (this) {
            position = end;
        }
    }
}
