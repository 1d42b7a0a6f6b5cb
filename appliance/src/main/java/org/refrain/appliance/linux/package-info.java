/** The calls into libc and libpcap, and what they say about network interfaces. */
@NullMarked
package org.refrain.appliance.linux;

import org.jspecify.annotations.NullMarked;
