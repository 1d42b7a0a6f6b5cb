/** The command line and the distribution. */
@NullMarked
package org.refrain.cli;

import org.jspecify.annotations.NullMarked;
