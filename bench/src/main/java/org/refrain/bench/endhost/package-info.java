/** Benchmarks of file packing and the proxy. */
@NullMarked
package org.refrain.bench.endhost;

import org.jspecify.annotations.NullMarked;
