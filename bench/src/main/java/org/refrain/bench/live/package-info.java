/** Benchmarks that send real traffic through real daemons in network namespaces, beside a baseline in the same run. */
@NullMarked
package org.refrain.bench.live;

import org.jspecify.annotations.NullMarked;
