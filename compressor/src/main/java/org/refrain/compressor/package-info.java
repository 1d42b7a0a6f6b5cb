/** Frames in, encoded frames out. */
@NullMarked
package org.refrain.compressor;

import org.jspecify.annotations.NullMarked;
