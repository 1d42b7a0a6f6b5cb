package org.refrain.node;

import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.WanChannel;
import org.refrain.compressor.Compressor;
import org.refrain.decompressor.Decompressor;
import org.refrain.link.rate.WanRate;

/**
 * The parts of a node that outlive its links.
 *
 * @param outbound the compressor, or what passes frames unchanged in its place
 */
record Halves(
        NodeSettings settings,
        Surroundings around,
        WanChannel wan,
        Outbound outbound,
        @Nullable Compressor compressor,
        @Nullable Decompressor decompressor,
        WanRate rate) {}
