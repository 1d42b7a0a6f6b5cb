/**
 * A UDP socket for IPv4 and IPv6 that moves datagrams in batches, and the names of its peers.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.appliance.udp;

import org.jspecify.annotations.NullMarked;
