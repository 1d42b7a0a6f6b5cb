/** Measures header compression by itself. */
@NullMarked
package org.refrain.bench.headers;

import org.jspecify.annotations.NullMarked;
