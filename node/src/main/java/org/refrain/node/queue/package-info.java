/**
 * Where frames wait for the line, and are dropped, before they are encoded.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.node.queue;

import org.jspecify.annotations.NullMarked;
