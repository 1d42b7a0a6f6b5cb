/** How fast {@code refrain analyze} reads, starts and streams. */
@NullMarked
package org.refrain.bench.analyzer;

import org.jspecify.annotations.NullMarked;
