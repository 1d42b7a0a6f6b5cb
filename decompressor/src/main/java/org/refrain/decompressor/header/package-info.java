/**
 * Turns records back into frame headers.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.decompressor.header;

import org.jspecify.annotations.NullMarked;
