/** Benchmarks of a real hub with many spokes. */
@NullMarked
package org.refrain.bench.hub;

import org.jspecify.annotations.NullMarked;
