/** Encoded frames in, original frames out. */
@NullMarked
package org.refrain.decompressor;

import org.jspecify.annotations.NullMarked;
