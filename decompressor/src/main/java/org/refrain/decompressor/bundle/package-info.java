/**
 * Bundles in, frames out, each in its flow's order.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.decompressor.bundle;

import org.jspecify.annotations.NullMarked;
