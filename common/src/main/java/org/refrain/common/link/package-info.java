/** One box's end of the link: which half of the protocol gets which frame, and what is known of the peer. */
@NullMarked
package org.refrain.common.link;

import org.jspecify.annotations.NullMarked;
