package org.refrain.endhost.pack;

/**
 * What is known about one file of the reference folder without reading it.
 *
 * @param name its path within the folder
 * @param contentId see {@link Content#id}
 */
record IndexEntry(String name, long size, long modifiedNs, long contentId, Vocabulary vocabulary) {
    long primerBytes() {
        return Math.min(size, Content.MAX_PRIMER_BYTES);
    }
}
