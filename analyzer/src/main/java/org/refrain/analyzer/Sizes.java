package org.refrain.analyzer;

import java.util.List;
import java.util.stream.LongStream;
import org.refrain.common.dictionary.Dictionary;

/** Which further dictionary sizes to try. */
@FunctionalInterface
public interface Sizes {
    /** The largest four powers of four below the limit, from 256K up. */
    Sizes USUAL = limitBytes -> {
        List<Long> sizes = LongStream.iterate(256 << 10, size -> size < limitBytes, size -> 4 * size)
                .boxed()
                .toList();
        return sizes.subList(Math.max(0, sizes.size() - 4), sizes.size());
    };

    /** Takes the size from which on a run would tell nothing new. */
    List<Long> below(long limitBytes);

    /** Exactly these, whatever the limit. */
    static Sizes of(List<Long> sizes) {
        sizes.forEach(size -> Dictionary.requireCapacity("--sizes", size));
        return limitBytes -> sizes;
    }
}
