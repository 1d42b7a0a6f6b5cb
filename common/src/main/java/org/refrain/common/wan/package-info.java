/**
 * What leaves by the WAN port, counted.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.common.wan;

import org.jspecify.annotations.NullMarked;
