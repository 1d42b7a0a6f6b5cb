/** EndRE's cache for one direction of a reliable stream: blocks become copies from a circular log, and literals. */
@NullMarked
package org.refrain.endhost.cache;

import org.jspecify.annotations.NullMarked;
