/**
 * The datagrams of protocol 2, as docs/link.md specifies them.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.link.wire;

import org.jspecify.annotations.NullMarked;
