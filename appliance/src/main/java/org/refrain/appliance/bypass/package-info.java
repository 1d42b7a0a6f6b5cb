/** Fail-to-wire: the kernel carries frames between the two ports whenever the daemon does not. */
@NullMarked
package org.refrain.appliance.bypass;

import org.jspecify.annotations.NullMarked;
