/** Rules in the kernel for the frames that arrive on a port, set without any other program. Internal: not offered to other programs, and may change in any release. */
@NullMarked
package org.refrain.appliance.netlink;

import org.jspecify.annotations.NullMarked;
