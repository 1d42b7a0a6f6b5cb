/** What each scheme saves on the recorded workloads, and how fast, without a network. */
@NullMarked
package org.refrain.bench.schemes;

import org.jspecify.annotations.NullMarked;
