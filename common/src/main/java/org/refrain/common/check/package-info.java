/**
 * Checks that only the holder of a secret can compute.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.common.check;

import org.jspecify.annotations.NullMarked;
