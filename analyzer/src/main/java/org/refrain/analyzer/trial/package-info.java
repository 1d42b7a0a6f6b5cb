/** Runs the traffic through the real compressor and decompressor, and checks every frame that comes out. */
@NullMarked
package org.refrain.analyzer.trial;

import org.jspecify.annotations.NullMarked;
