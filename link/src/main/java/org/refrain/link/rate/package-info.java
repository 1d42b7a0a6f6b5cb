/**
 * How fast a link may send.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.link.rate;

import org.jspecify.annotations.NullMarked;
