/** Savings estimated from captures. */
@NullMarked
package org.refrain.analyzer;

import org.jspecify.annotations.NullMarked;
