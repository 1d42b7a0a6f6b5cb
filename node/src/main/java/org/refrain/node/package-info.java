/**
 * The one place where a box's parts are put together for one peer.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.node;

import org.jspecify.annotations.NullMarked;
