/** The daemon on Linux. */
@NullMarked
package org.refrain.appliance;

import org.jspecify.annotations.NullMarked;
