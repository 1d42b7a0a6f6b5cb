/** What must be true of a machine for a link to work, for the daemon's start and for {@code refrain doctor}. */
@NullMarked
package org.refrain.appliance.check;

import org.jspecify.annotations.NullMarked;
