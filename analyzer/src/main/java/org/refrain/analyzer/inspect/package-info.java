/** Describes the frames of a capture from the WAN side, Refrain's own included. */
@NullMarked
package org.refrain.analyzer.inspect;

import org.jspecify.annotations.NullMarked;
