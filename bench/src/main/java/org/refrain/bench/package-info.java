/** Benchmarks, their baselines and fuzz targets; not shipped. */
@NullMarked
package org.refrain.bench;

import org.jspecify.annotations.NullMarked;
