/**
 * Which flow a frame belongs to, and how urgent it is. None of this is protocol.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.common.flow;

import org.jspecify.annotations.NullMarked;
