/** The calls into libc, libpcap and iproute2, and what they say about network interfaces. */
@NullMarked
package org.refrain.appliance.linux;

import org.jspecify.annotations.NullMarked;
