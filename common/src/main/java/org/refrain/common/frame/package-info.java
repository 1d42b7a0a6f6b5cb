/** Ethernet frames: their buffers, their layers, and the work that a sender left to its NIC. */
@NullMarked
package org.refrain.common.frame;

import org.jspecify.annotations.NullMarked;
