/** The TCP proxy and file packing. */
@NullMarked
package org.refrain.endhost;

import org.jspecify.annotations.NullMarked;
