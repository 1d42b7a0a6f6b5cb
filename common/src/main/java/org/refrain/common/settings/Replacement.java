package org.refrain.common.settings;

/** Which repeats earn a payload a longer stay in the dictionary. */
public enum Replacement {
    /** All of them: the least recently used payload leaves first. */
    LRU,
    /** Only those of payloads of at least average size, which save the most for each frame. */
    SIZE
}
