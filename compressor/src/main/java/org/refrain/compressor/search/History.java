package org.refrain.compressor.search;

import org.refrain.common.dictionary.Region;

/** The earlier blocks that a matcher may refer to, each with a name and at most 16,383 bytes. */
public interface History {
    long NONE = -1;

    Region region();

    /** The block's address in the region, or {@link #NONE} if the far end cannot be relied on to have it. */
    long find(int name);

    int length(long address);

    /** The name of the block that followed this one. Only a hint: matchers compare the bytes. */
    int successor(long address);
}
