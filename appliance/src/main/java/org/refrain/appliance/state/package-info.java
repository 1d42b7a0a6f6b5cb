/** Dictionaries that outlive the daemon. */
@NullMarked
package org.refrain.appliance.state;

import org.jspecify.annotations.NullMarked;
