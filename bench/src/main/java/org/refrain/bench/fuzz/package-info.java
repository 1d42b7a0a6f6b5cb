/** Jazzer targets for the code that reads bytes from outside. */
@NullMarked
package org.refrain.bench.fuzz;

import org.jspecify.annotations.NullMarked;
