/**
 * Turns frame headers into records, and decides which headers the far end keeps.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.compressor.header;

import org.jspecify.annotations.NullMarked;
