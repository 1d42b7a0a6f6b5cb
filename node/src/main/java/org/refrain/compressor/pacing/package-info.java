/** Owning the bottleneck: frames wait, and are dropped, before they are encoded. */
@NullMarked
package org.refrain.compressor.pacing;

import org.jspecify.annotations.NullMarked;
