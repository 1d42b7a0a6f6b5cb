/** Adds frames up by direction, port, host, length, time and distance, in bounded memory. */
@NullMarked
package org.refrain.analyzer.tally;

import org.jspecify.annotations.NullMarked;
