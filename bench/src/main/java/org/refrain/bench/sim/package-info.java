/** Two boxes and a faulty link in virtual time, from a seed. This is the main test of the protocol. */
@NullMarked
package org.refrain.bench.sim;

import org.jspecify.annotations.NullMarked;
