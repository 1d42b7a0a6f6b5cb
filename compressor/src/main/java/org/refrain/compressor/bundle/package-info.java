/**
 * Frames in, bundles out.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.compressor.bundle;

import org.jspecify.annotations.NullMarked;
