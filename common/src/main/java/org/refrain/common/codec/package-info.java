/** The codecs for the bytes that no repeat covers. Each frame is compressed on its own. */
@NullMarked
package org.refrain.common.codec;

import org.jspecify.annotations.NullMarked;
