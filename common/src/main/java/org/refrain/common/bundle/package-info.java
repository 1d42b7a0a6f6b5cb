/**
 * The bundles of protocol 2, as docs/link.md specifies them.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.common.bundle;

import org.jspecify.annotations.NullMarked;
