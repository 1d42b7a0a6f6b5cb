/** Which machines the system calls are written for. Internal: not offered to other programs, and may change in any release. */
@NullMarked
package org.refrain.appliance.machine;

import org.jspecify.annotations.NullMarked;
